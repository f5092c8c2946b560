"""What a worker process runs. Each message in either direction is one pickled value."""

import os
import pickle
import shutil
import sys
from contextlib import suppress
from typing import IO

from peatdocs.garbage import collect_seldom
from peatdocs.gis_data import own_gis_data
from peatdocs.workers.parcels import release_shared, unpacked


def serve(scratch: str) -> None:
    """Do each job that arrives, and answer None if it fails.

    If the build is killed, the pipes close. The worker then clears the ``scratch`` folder for it, and ends.
    """
    collect_seldom()
    results = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a library prints must not be taken for a result.
    with suppress(EOFError, OSError, pickle.UnpicklingError), own_gis_data():
        while True:
            parcel = pickle.load(sys.stdin.buffer)
            send(results, _result_of(parcel))
    release_shared()
    shutil.rmtree(scratch, ignore_errors=True)


def _result_of(parcel: bytes) -> object:
    """None if the job fails. The build then does it again, and so gets the error itself."""
    with suppress(Exception):
        return unpacked(parcel)()
    return None


def send(pipe: IO[bytes], value: object) -> None:
    """Write one message."""
    pickle.dump(value, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()
