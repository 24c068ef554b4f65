"""``python -m demometria`` is the demometria command."""

import sys

from demometria.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
