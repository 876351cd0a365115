"""Calls Ruinwise from Python, with the standard library alone.

python3 examples/from-python.py examples/fire.yaml
"""

import json
import shutil
import subprocess
import sys


class RuinwiseError(Exception):
    def __init__(self, kind, message):
        super().__init__(message)
        self.kind = kind


def ruinwise(command, *args):
    """Returns the command's JSON as a dict. No shell sees the arguments."""
    program = shutil.which("ruinwise")
    if program is None:
        raise RuinwiseError("command", "ruinwise is not on the PATH")
    run = subprocess.run([program, command, "--json", *map(str, args)], capture_output=True, encoding="utf-8")
    try:
        result = json.loads(run.stdout)
    except json.JSONDecodeError:
        raise RuinwiseError("command", run.stderr.strip()) from None
    if "error" in result:
        raise RuinwiseError(result["error"]["kind"], result["error"]["message"])
    # A run that is short of its accuracy has a result too, and says so here.
    for warning in result.get("warnings", []):
        print(f"warning: {warning}", file=sys.stderr)
    return result


if __name__ == "__main__":
    try:
        result = ruinwise("calibrate", "--for", "premium", "--target", 0.005, *sys.argv[1:])
    except RuinwiseError as error:
        sys.exit(f"{error.kind}: {error}")
    low, high = result["interval"]
    print(f"premium {result['value']}, from {low} to {high}")
