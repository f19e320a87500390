"""Packs the QGIS plugin: make_zip.py STIPPLE_COMMAND OUTPUT.zip"""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).parent


def main(command: str, output: str) -> None:
    usage = subprocess.run([command, "--json-usage"], check=True, capture_output=True, text=True).stdout
    metadata = (HERE / "stipple/metadata.txt").read_text().replace("@VERSION@", json.loads(usage)["version"])
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for source in [*sorted(HERE.glob("stipple/*.py")), HERE / "../../LICENSE"]:
            archive.write(source, f"stipple/{source.name}")
        archive.writestr("stipple/metadata.txt", metadata)
        archive.writestr("stipple/usage.json", usage)


if __name__ == "__main__":
    main(*sys.argv[1:])
