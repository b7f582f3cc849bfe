"""How much of some real packages a scan explores with no set-up.

PACKAGES picks some by name. PACKAGES_SHOW=1 also prints each one's first 20 findings.
"""

import os
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

from common import SCRATCH, SETBVE, heading, output, row, setbve_json, verdict

# The folder in each Debian package to scan from, and the paths to scan.
DEBIAN = {
    "python3-humanize": ("usr/lib/python3/dist-packages", "humanize"),
    "python3-inflection": ("usr/lib/python3/dist-packages", "inflection.py"),
    "python3-webcolors": ("usr/lib/python3/dist-packages", "webcolors.py"),
    "python3-humanfriendly": ("usr/lib/python3/dist-packages", "humanfriendly"),
    "libosmium2-dev": ("usr/include", "osmium/geom osmium/osm"),
}
NPM = {"simple-statistics@7.8.8": "src", "semver@7.7.1": ".", "change-case@5.4.4": "dist"}
NOT_PUBLIC = "it is private|it is not exported"
OF_AN_INSTANCE = "it is a method that needs an instance|it is a constructor|it is an operator"


def fetch(package: str) -> tuple[Path, list[str]]:
    folder = SCRATCH / package
    if package in NPM:
        output("npm", "install", "--ignore-scripts", "--prefix", "npm", package)
        shutil.copytree(SCRATCH / "npm/node_modules" / package.split("@")[0], folder)
        return folder, NPM[package].split()
    output("apt-get", "download", package)
    output("dpkg", "-x", next(SCRATCH.glob(f"{package}_*.deb")), folder)
    return folder / DEBIAN[package][0], DEBIAN[package][1].split()


def gist(reason: str) -> str:
    """Without the names and the mend, so that like reasons are counted together."""
    return re.sub(r"parameter \S+", "parameter", re.split(r"[;:,(]", reason)[0]).strip()


def main() -> None:
    wanted = os.environ.get("PACKAGES", "").split(",")
    heading("Scans with no set-up, for 1 minute, or 4 if it must compile", [
        "Package", "Public functions", "Explored (target 60%)", "Commonest reason for a skip",
        "Methods of an instance", "Suspects"])
    for package in (name for name in [*DEBIAN, *NPM] if any(each in name for each in wanted)):
        folder, paths = fetch(package)
        answer = subprocess.run([str(SETBVE), "scan", *paths, "--python", "/usr/bin/python3",
                                 "--time", "4m" if package.endswith("-dev") else "1m"],
                                cwd=folder, capture_output=True, text=True, check=True).stdout
        functions = [each for each in setbve_json("summary", folder / ".setbve")["functions"]
                     if ":" in each["subject"] and not re.match(NOT_PUBLIC, each["reason"] or "")]
        public = [each for each in functions if not re.match(OF_AN_INSTANCE, each["reason"] or "")]
        reasons = Counter(gist(each["reason"])
                          for each in public if each["reason"])
        share = 1 - reasons.total() / len(public)
        row(package, len(public), verdict(f"{share:.0%}", share >= 0.6),
            "; ".join(f"{reason} ({count})" for reason, count in reasons.most_common(2)),
            len(functions) - len(public), sum(each.get("suspects", 0) for each in public))
        if os.environ.get("PACKAGES_SHOW"):
            print(answer)
