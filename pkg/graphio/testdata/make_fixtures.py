"""Writes the fixtures in this folder with fastavro and pyarrow, which share no code with Sunder."""

import bz2
from decimal import Decimal
from pathlib import Path
from typing import Any

import fastavro  # type: ignore[import-not-found]
import pyarrow as pa  # type: ignore[import-not-found]
import pyarrow.parquet as pq  # type: ignore[import-not-found]

HERE = Path(__file__).parent
EDGES: list[dict[str, Any]] = [
    {"tags": ["x"], "dst": "b\tc", "src": "a", "weight": 0.5},
    {"tags": [], "dst": "é", "src": "b\tc", "weight": 2.25},
]
FIELDS: list[dict[str, Any]] = [
    {"name": "tags", "type": {"type": "array", "items": "string"}},
    {"name": "dst", "type": ["null", "string"]},
    {"name": "src", "type": "string"},
    {"name": "weight", "type": ["null", "float"]},
]


def avro(name: str, fields: list[dict[str, Any]], records: list[dict[str, Any]], codec: str) -> None:
    with (HERE / name).open("wb") as out:
        fastavro.writer(out, {"type": "record", "name": "Row", "fields": fields}, records, codec=codec)


def main() -> None:
    for codec in ("null", "deflate", "snappy", "bzip2"):
        avro(f"{codec}.avro", FIELDS, EDGES, codec)
    linked: list[dict[str, Any]] = [
        {"name": "src", "type": "long"},
        {"name": "dst", "type": "long"},
        {"name": "next", "type": ["null", "Row"]},
    ]
    avro("recursive.avro", linked, [{"src": 1, "dst": 2, "next": None}], "null")
    for codec in ("snappy", "zstd"):
        pq.write_table(pa.Table.from_pylist(EDGES), HERE / f"{codec}.parquet", compression=codec, row_group_size=1)
    numbers = {
        "from": pa.array([1, 2**64 - 1, 3], pa.uint64()),
        "to": pa.array([2.0, 1.0, None]),
        "cost": pa.array([Decimal("1.50"), Decimal("0.25"), Decimal(1)], pa.decimal128(20, 2)),
    }
    pq.write_table(pa.table(numbers), HERE / "numbers.parquet", data_page_version="2.0")
    pq.write_table(pa.table({"part": [1, 0], "vertex": ["a", "b"]}), HERE / "parts.parquet")
    (HERE / "path.bz2").write_bytes(bz2.compress(b"1 2\n2 3\n"))


if __name__ == "__main__":
    main()
