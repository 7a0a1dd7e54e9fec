"""Makes small repositories in the current folder."""

import subprocess

AUTHOR = {f"GIT_{role}_{part}": "test" for role in ("AUTHOR", "COMMITTER") for part in ("NAME", "EMAIL")}
READ = ["--", "cat", "value"]
STEP = [10] * 9 + [12] * 7


def git(*words):
    return subprocess.check_output(["git", *map(str, words)], text=True, stderr=subprocess.STDOUT).strip()


def commit(value, subject="Change", file="value"):
    with open(file, "w") as opened:  # noqa: PTH123
        print(value, file=opened)
    git("add", "--all")
    git("commit", "--allow-empty", "--message", subject)
    return git("rev-parse", "HEAD")


def history(values, file="value"):
    commits = [commit(value, f"Change {place}", file) for place, value in enumerate(values)]
    git("tag", "--annotate", "--message", "old", "old", commits[0])
    return commits
