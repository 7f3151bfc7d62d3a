"""A FuseSoC generator: runs `cyclotome generate` in the folder that FuseSoC has made for it."""

import subprocess
import sys
from pathlib import Path

import yaml


def main() -> int:
    settings = yaml.safe_load(Path(sys.argv[1]).read_text(encoding="utf-8"))
    parameters = dict(settings.get("parameters") or {})
    if "code" not in parameters:
        sys.exit("the generator cyclotome needs the parameter `code`")
    code = str(parameters.pop("code"))
    flags = [f"--out={Path.cwd()}"]
    for key, value in parameters.items():
        flag = "--" + str(key).replace("_", "-")
        for item in value if isinstance(value, list) else [value]:
            if item is not False:
                flags.append(flag if item is True else f"{flag}={item}")
    # Spec files are named from the folder of the core that asks for them.
    try:
        return subprocess.call(
            ["cyclotome", "generate", *flags, "--", code], cwd=settings["files_root"]
        )
    except FileNotFoundError:
        sys.exit("cyclotome is not on the path")


if __name__ == "__main__":
    sys.exit(main())
