"""Makes each layer of a whole site only once, since hundreds of plans may each draw a corner of it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from peatdocs.assessment.steps import Assessment

P = ParamSpec("P")
T = TypeVar("T")
Declare = Callable[Concatenate[Assessment, P], T]


class _Values(dict[Any, Any]):
    """The layers made so far. A worker is sent none, since a layer may hold functions that cannot be pickled."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return _Values, ()


def once(declare: Declare[P, T]) -> Declare[P, T]:
    """Like ``functools.cache``, but the values are kept on the assessment, and go when it does."""

    @wraps(declare)
    def kept(assessment: Assessment, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        values: _Values = vars(assessment).setdefault("_declared", _Values())
        key = declare, arguments, tuple(keywords.items())
        if key not in values:
            values[key] = declare(assessment, *arguments, **keywords)
        return cast("T", values[key])

    return kept
