"""The ``sqhd`` command of an installed wheel."""

import os
import sys

from ._errors import SqhdError
from ._process import launcher


def main() -> None:
    try:
        command = launcher()
    except SqhdError as error:
        sys.exit(f"error: {error}")
    os.execvpe(command[0], command + sys.argv[1:], {**os.environ, "SQHD_COMMAND": "sqhd"})


if __name__ == "__main__":
    main()
