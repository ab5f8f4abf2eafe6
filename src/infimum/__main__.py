"""`python -m infimum`."""

from infimum.cli.main import main

main()
