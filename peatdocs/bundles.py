"""Several files as one run of bytes, which is what a worker gives and the cache keeps."""

import io
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory


def packed(files: Mapping[str, bytes]) -> bytes:
    """Files by their paths, which have forward slashes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return buffer.getvalue()


def unpacked(bundle: bytes) -> dict[str, bytes]:
    """The reverse of :func:`packed`."""
    with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def written_by(write: Callable[[Path], None], name: str) -> bytes:
    """Whatever ``write`` makes when it is given a path of this name: a file, a folder or nothing."""
    with TemporaryDirectory() as scratch:
        write(Path(scratch, name))
        paths = sorted(path for path in Path(scratch).rglob("*") if path.is_file())
        return packed({path.relative_to(scratch).as_posix(): path.read_bytes() for path in paths})


def put(files: Mapping[str, bytes], out: Path) -> None:
    """Write files in a folder."""
    for name, data in files.items():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_bytes(data)
