"""Print the lowest version that the package allows of each library, as constraints for pip."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["plot"] + extras["dask"]:
    name, version = requirement.split(">=")
    print(f"{name.partition('[')[0]}=={version}")
