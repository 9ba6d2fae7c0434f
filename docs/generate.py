"""Write the generated files of docs/. Run it with `make docs`; a test checks their freshness."""

import json
from pathlib import Path

from frcs.formats.yaml.schema import schema
from frcs.lint.reference import reference

GENERATED = {
    Path(__file__).with_name("rules.md"): reference,
    Path(__file__).with_name("layout.schema.json"): lambda: json.dumps(schema(), indent=2) + "\n",
}

if __name__ == "__main__":
    for path, make in GENERATED.items():
        path.write_text(make(), "utf-8", newline="\n")
