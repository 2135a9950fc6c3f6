"""The usual way to stream records to CSV in Python. It takes a document of RECORDS, and writes to standard output."""
import csv
import sys

from lxml import etree

with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="", closefd=False) as output:
    writer = csv.writer(output)
    writer.writerow(["id", "ref", "name", "group", "city", "amount", "note"])
    for _, row in etree.iterparse(sys.argv[1], tag="row"):
        writer.writerow([row.get("id"), row.get("ref"), *[field.text for field in row]])
        row.clear()
        while row.getprevious() is not None:
            del row.getparent()[0]
