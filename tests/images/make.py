"""Writes the files of this folder with tifffile and Pillow: the same twelve nuclei, saved in many ways.

Nucleus k, from 0, is at column 12 + 20 (k mod 4) and row 12 + 20 (k div 4). In a stack it is in slice 3 + 3 (k mod 2).
"""

import os

import numpy as np
import tifffile
from PIL import Image
from scipy.ndimage import gaussian_filter

os.chdir(os.path.dirname(os.path.abspath(__file__)))
z, y, x = np.mgrid[:10, :64, :88]
balls = [(x - 12 - k % 4 * 20) ** 2 + (y - 12 - k // 4 * 20) ** 2 + 4 * (z - 3 - k % 2 * 3) ** 2 < 26 for k in range(12)]
labels = sum((k + 1) * ball for k, ball in enumerate(balls)).astype(np.uint8)
mask = labels.max(axis=0)
grey, stack = (np.round(10 + gaussian_filter(200.0 * (own > 0), 1)).astype(np.uint8) for own in (mask, labels))
dark = np.zeros_like(grey)
packed = {"compression": "zlib"}

tifffile.imwrite("big-endian-tiles.tif", grey * np.uint16(300), byteorder=">", bigtiff=True, tile=(32, 32), predictor=True, **packed)
tifffile.imwrite("float.tif", np.where(y[0] == 0, np.nan, grey / 255).astype(np.float32), **packed)
tifffile.imwrite("signed.tif", grey.astype(np.int16) - 500, **packed)
tifffile.imwrite("lookup-table.tif", grey, colormap=np.outer([0, 257, 0], range(256)).astype(np.uint16), byteorder=">", **packed)
tifffile.imwrite("inverting-table.tif", grey, photometric="miniswhite", **packed)
tifffile.imwrite("planar.tif", np.array([dark, dark, grey]), photometric="rgb", planarconfig="separate", **packed)
Image.fromarray(grey).save("lzw.tif", compression="tiff_lzw", dpi=(300, 300))
Image.fromarray(grey).save("packbits.tif", compression="packbits", dpi=(72, 72))
Image.fromarray(grey * np.uint16(300)).save("16-bits.png", dpi=(96, 96))
Image.fromarray(np.dstack([dark, dark, grey])).save("blue.jpg", quality=85, progressive=True)
Image.fromarray(np.dstack([grey, grey, grey, dark + 255])).save("alpha.png")

tifffile.imwrite("mask-large-labels.tif", np.where(mask, mask + np.uint32(4_000_000_000), 0), **packed)
Image.fromarray(mask > 0).save("mask-binary.png")
Image.fromarray(mask == 0).save("mask-inverted.tif", compression="packbits")
colours = np.r_[[[0, 0, 0]], np.random.default_rng(1).integers(40, 255, (12, 3))].astype(np.uint8)
Image.fromarray(colours[mask]).save("mask-colours.png")
indexed = Image.fromarray(mask)
indexed.putpalette(colours.tobytes())
indexed.save("mask-palette.tif", compression="tiff_lzw")

tifffile.imwrite("mask-stack.tif", labels, **packed)
sizes = {"axes": "TZCYX", "unit": "\\u00B5m", "spacing": 1.0, "Labels": ["GFP", "Hoechst"] * 20}
tifffile.imwrite("hyperstack.tif", np.array([np.stack([0 * stack, stack], axis=1)] * 2), imagej=True, resolution=(2, 2), metadata=sizes, **packed)
sizes = {"axes": "CZYX", "PhysicalSizeX": 500, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 0.5, "PhysicalSizeZ": 1, "Channel": {"Name": ["GFP", "DAPI"]}}
tifffile.imwrite("stack.ome.tif", np.array([0 * stack, stack]), metadata=sizes, **packed)
tifffile.imwrite("film.tif", np.array([grey] * 6), imagej=True, metadata={"axes": "ZYX"}, **packed)

Image.fromarray(dark).save("blank.png")
# 64 nuclei, of which those in the first three columns are green.
for seed in (1, 2):
    random = np.random.default_rng(seed)
    y, x = np.mgrid[:136, :136]
    colours = np.zeros((136, 136, 3))
    for column, row in np.ndindex(8, 8):
        at = 12 + 16 * np.array([column, row]) + random.uniform(-2, 2, 2)
        colours[np.hypot(x - at[0], y - at[1]) < 4.5] = [0, 170 if column < 3 else 30, 170] * random.uniform(0.8, 1.2, 3)
    Image.fromarray(gaussian_filter(colours, (1, 1, 0)).astype(np.uint8)).save(f"marker-{seed}.png")
