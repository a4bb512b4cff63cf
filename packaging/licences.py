"""Prints the licence of every crate in the program, with the text that each one ships."""

import json
import subprocess
from pathlib import Path

NOTICES = ("licen", "copying", "copyright", "notice", "unlicense")


def cargo(arguments: str) -> str:
    return subprocess.run(["cargo", *arguments.split(), "--locked", "--quiet"], check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_crates() -> set[tuple[str, ...]]:
    roots = ["--package foldback", "--package foldback-webclient --target wasm32-unknown-unknown"]
    lines = [line for root in roots for line in cargo(f"tree --edges normal,no-proc-macro --prefix none {root}").splitlines()]
    return {tuple(line.split()[:2]) for line in lines}


def main() -> None:
    linked, texts = linked_crates(), dict[str, list[str]]()
    print("Foldback contains these crates. The source of each is published under its name and version.\n")
    for crate in json.loads(cargo("metadata --format-version 1"))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            print(crate["name"], crate["version"], "under", crate["license"], crate["repository"] or "")
            for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
                if file.is_file() and file.name.lower().startswith(NOTICES):
                    texts.setdefault(file.read_text(errors="replace").strip(), []).append(crate["name"])
    for text, names in texts.items():
        print(f"\n\n==== {', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    main()
