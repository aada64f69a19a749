"""A batch as a table, with a row for each game."""

import csv
import io
import json

from ..errors import visible
from ..output.files import csv_text, whole_file

NUMBERS = ("punishment", "defender_utility", "attacker_utility")


def write_summary(output: str, path: str) -> None:
    with open(output, "rb") as records, whole_file(path) as file:
        text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
        writer = csv.writer(text)
        writer.writerow(["source", "status", "attacked", *NUMBERS, "error"])
        for record in map(json.loads, records):
            result = record.get("result", {})
            source, attacked, error = (
                csv_text(visible(cell or ""))
                for cell in (record["source"], result.get("attacked"), record.get("error"))
            )
            numbers = [result[key]["decimal"] if result else "" for key in NUMBERS]
            writer.writerow([source, record.get("status", "solved"), attacked, *numbers, error])
        text.detach()
