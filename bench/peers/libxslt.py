"""libxslt and libxml2, through lxml, as a contender. contender.ts describes the requests."""

import sys
from pathlib import Path
from time import perf_counter
from typing import Callable

from lxml import etree

# As xsltproc --nonet reads its files.
PARSER = etree.XMLParser(load_dtd=True, attribute_defaults=True, resolve_entities=True, no_network=True, huge_tree=True)


def reader(source: str) -> Callable[[], object]:
    data = Path(source).read_bytes()
    return lambda: etree.fromstring(data, PARSER, base_url=source).getroottree()


class Contender:
    task: Callable[[], object]

    def version(self) -> str:
        libxslt, libxml2 = (".".join(map(str, parts)) for parts in (etree.LIBXSLT_VERSION, etree.LIBXML_VERSION))
        return f"{libxslt} (libxml2 {libxml2})"

    def prepare(self, stylesheet: str, source: str, result: str) -> str:
        transform, read = etree.XSLT(etree.parse(stylesheet, PARSER)), reader(source)
        self.task = lambda: bytes(transform(read()))
        Path(result).write_bytes(self.task())
        return ""

    def parse(self, source: str) -> str:
        self.task = reader(source)
        return ""

    def repeat(self, milliseconds: str) -> float:
        task, runs, start = self.task, 0, perf_counter()
        deadline = start + float(milliseconds) / 1000
        while True:
            task()
            runs += 1
            if (now := perf_counter()) >= deadline:
                return (now - start) * 1000 / runs


contender = Contender()
for line in sys.stdin:
    request, *fields = line.rstrip("\n").split("\t")
    try:
        print("ok", getattr(contender, request)(*fields), flush=True)
    except (etree.Error, OSError) as error:
        print("error", *str(error).split(), flush=True)
