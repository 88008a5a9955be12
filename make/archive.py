"""Packs a tree as NAME.tar.gz, under the folder NAME. GNU's tar and Apple's share no flags for that."""

import sys
import tarfile
from pathlib import Path


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


if __name__ == "__main__":
    tree, path = map(Path, sys.argv[1:])
    with tarfile.open(path, "w:gz", format=tarfile.GNU_FORMAT) as archive:
        archive.add(tree, path.name.removesuffix(".tar.gz"), filter=without_owner)
