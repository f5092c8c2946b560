"""Rewrites one of the site's own templates so that, as it runs, it tells a ``Budget`` all that it does."""

from collections.abc import Callable, Iterator
from typing import Any

from jinja2 import Environment, TemplateSyntaxError, nodes, pass_context
from jinja2.runtime import Context
from jinja2.visitor import NodeTransformer

from peatdocs.report.budget import Budget

MOST_PARTS = 100_000
"""Names, values and statements in one file. Compiling each takes a few kilobytes."""

_STEP, _HOLD, _PRINT, _FILTER = "meter step", "meter hold", "meter print", "meter filter"
CALL = "meter_call"
"""The keyword that marks a metered call."""

_GROWING = (nodes.Add, nodes.Mul, nodes.Mod, nodes.Concat, nodes.List, nodes.Tuple, nodes.Dict)
_BODIES = (nodes.Template, nodes.For, nodes.Macro, nodes.CallBlock, nodes.Block)


def metered(template: nodes.Template, environment: Environment) -> nodes.Template:
    """The same template, with its loops, calls, values and output counted."""
    for count, node in enumerate(template.find_all(nodes.Node)):
        if count > MOST_PARTS:
            fault = f"it has more than {MOST_PARTS:,} names, values and statements"
            raise TemplateSyntaxError(fault, node.lineno)
    _Meter().visit(template)
    template.set_environment(environment)
    return template


def filters(budget: Budget, write: Callable[[Any], str]) -> dict[str, Callable[..., Any]]:
    """The filters that a metered template calls. ``write`` gives a value as it is printed."""

    def step(value: Any, printed: int = 0) -> Any:
        budget.step(printed)
        return value

    def printing(value: Any) -> str:
        budget.printing(text := write(value))
        return text

    @pass_context
    def filtering(context: Context, value: Any, name: str, /, *args: Any, **kwargs: Any) -> Any:
        return context.environment.call_filter(name, value, args, kwargs, context)

    return {_STEP: step, _HOLD: budget.holding, _PRINT: printing, _FILTER: filtering}


def gathered(value: Any) -> Any:
    """What an iterator gives, as a list, so that its size can be known."""
    return list(value) if isinstance(value, Iterator) else value


class _Meter(NodeTransformer):
    """Rewrites a template's syntax tree, so that each loop, call, filter and output passes through the budget."""

    def visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        self.generic_visit(node)
        if isinstance(node, _BODIES):
            step = _through(_STEP, nodes.Const(None, lineno=node.lineno))
            node.body.insert(0, nodes.ExprStmt(step, lineno=node.lineno))
        if isinstance(node, nodes.For) and node.test:
            node.test = _through(_STEP, node.test)
        if isinstance(node, nodes.Output):
            node.nodes = [
                part if isinstance(part, nodes.TemplateData) else _through(_PRINT, part) for part in node.nodes
            ]
            length = sum(len(part.data) for part in node.nodes if isinstance(part, nodes.TemplateData))
            node.nodes.insert(0, _through(_STEP, nodes.Const("", lineno=node.lineno), length))
        elif isinstance(node, nodes.Filter):
            node.name, node.args = _FILTER, [nodes.Const(node.name), *node.args]
        elif isinstance(node, nodes.Call):
            node.kwargs.append(nodes.Keyword(CALL, nodes.Const(True)))
        elif _grows(node):
            return _through(_HOLD, node)
        return node


def _grows(node: nodes.Node) -> bool:
    """Whether an expression makes a new value that could be large, such as a list, a slice or joined text."""
    if isinstance(node, nodes.Getitem):
        return isinstance(node.arg, nodes.Slice)
    return isinstance(node, _GROWING) and getattr(node, "ctx", "load") == "load"


def _through(name: str, node: nodes.Node, *arguments: int) -> nodes.Filter:
    """An expression with one of the metering filters applied to it."""
    return nodes.Filter(node, name, list(map(nodes.Const, arguments)), [], None, None, lineno=node.lineno)
