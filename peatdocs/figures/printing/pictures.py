"""Stores a picture in a PDF without loss."""

import zlib

import pikepdf
from PIL import Image


def embedded(pdf: pikepdf.Pdf, image: Image.Image) -> pikepdf.Object:
    """A picture in Pillow's mode L, P, RGB or RGBA. One with a palette keeps it, and so takes a third of the room."""
    if image.mode == "P":
        return _with_palette(pdf, image)
    if image.mode == "L":
        return _stored(pdf, image, pikepdf.Name.DeviceGray)
    stored = _stored(pdf, image.convert("RGB"), pikepdf.Name.DeviceRGB)
    if image.mode == "RGBA":
        stored.SMask = embedded(pdf, image.getchannel("A"))
    return stored


def _with_palette(pdf: pikepdf.Pdf, image: Image.Image) -> pikepdf.Object:
    colours = bytes(image.getpalette("RGB") or ())
    last_index = len(colours) // 3 - 1
    palette = pikepdf.Array([pikepdf.Name.Indexed, pikepdf.Name.DeviceRGB, last_index, colours])
    stored = _stored(pdf, image, palette, in_runs=image.has_transparency_data)
    if image.has_transparency_data:
        opacities = bytes(image.getpalette("RGBA") or ())[3::4]
        mask = image.tobytes().translate(opacities.ljust(256))
        stored.SMask = _stored(pdf, Image.frombytes("L", image.size, mask), pikepdf.Name.DeviceGray, in_runs=True)
    return stored


def _stored(
    pdf: pikepdf.Pdf, image: Image.Image, colour_space: pikepdf.Object, *, in_runs: bool = False
) -> pikepdf.Object:
    # Classes and masks are runs of one value, and a search for runs alone is both quicker and tighter.
    packer = zlib.compressobj(strategy=zlib.Z_RLE if in_runs else zlib.Z_DEFAULT_STRATEGY)
    return pdf.make_stream(
        packer.compress(image.tobytes()) + packer.flush(),
        Type=pikepdf.Name.XObject,
        Subtype=pikepdf.Name.Image,
        Width=image.width,
        Height=image.height,
        ColorSpace=colour_space,
        BitsPerComponent=8,
        Filter=pikepdf.Name.FlateDecode,
    )
