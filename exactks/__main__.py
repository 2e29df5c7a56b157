"""`python -m exactks` is the `exactks` command."""

from .cli import main

if __name__ == "__main__":
    main()
