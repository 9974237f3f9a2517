"""validate.py SCHEMA FILE...: print what the schema finds wrong with each."""
import json
import sys
from pathlib import Path

import jsonschema  # type: ignore
import yaml  # type: ignore


def main(schema_file: str, files: list[str]) -> int:
    schema = json.loads(Path(schema_file).read_text())
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    faults = [
        f"{file}: {fault.message}"
        for file in files
        for document in yaml.load_all(Path(file).read_bytes(), loader)
        for fault in validator.iter_errors(document)
    ]
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
