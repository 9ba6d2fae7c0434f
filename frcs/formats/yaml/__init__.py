"""The YAML dataframe format of Schwaiger and Holzapfel, with keys of ours for the rest of FRCS."""

from frcs.formats.yaml.reader import read
from frcs.formats.yaml.writer import write

__all__ = ["read", "write"]
