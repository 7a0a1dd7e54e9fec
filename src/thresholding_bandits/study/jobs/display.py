"""What a run prints in place of Snakemake's messages: progress, the causes of failures, and a final summary."""

import logging
import sys
import textwrap
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from ..fits.check import verdict_lines
from ..pages.slopes import slope_lines
from ..tables import read_named, read_stacked
from ..targets import FITS_TABLES
from .job import JobFailed
from .plan import Plan, only_draws
from .progress import JobInfo, Progress, last_lines, logged_cause

MOST_CAUSES, MOST_LINES, MOST_COLUMNS = 3, 12, 400
QUOTED_LINES = 6  # of a cluster's own log
SAID_IN_OUR_WORDS = (JobFailed.__name__, "Exiting because a job execution failed")
STOPPING = ("Terminating processes", "Will exit after")


def _counts(verdicts: Iterable[str]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in Counter(verdicts).most_common())


def _fits(fits: pd.DataFrame) -> str:
    fits = fits[fits.test != "other rate"]
    checked = fits[fits.recorded != "any"]
    expected = (checked.verdict != "confirmed") & (checked.verdict == checked.recorded)
    counts = _counts(checked.verdict.mask(expected, checked.verdict + " as expected")) or "none checked"
    return f"Fits: {counts}" + (
        f"; {more} more reported, and not checked" if (more := len(fits) - len(checked)) else ""
    )


def _claims(claims: pd.DataFrame) -> str:
    return f"The paper's claims: {_counts((claims[claims.counted] if 'counted' in claims else claims).verdict)}"


def _ideas(ideas: pd.DataFrame) -> str:
    checked = ideas.reindex(columns=["idea", "ratio", "verdict"]).dropna()
    worth = ", ".join(f"{row.ratio:.1f} times without {row.idea}" for row in checked.itertuples())
    return f"Ablations: the regret is {worth}" if worth else "Ablations: none was measured"


def _yours(frontier: pd.DataFrame) -> Iterator[str]:
    for name, ratios in frontier[frontier.source == "yours"].groupby("algorithm").over_floor:
        yield f"{name}: its worst case is {ratios.min():.3g} to {ratios.max():.3g} times the proven lower bound"


def _verdicts(plan: Plan, built: Collection[str]) -> Iterator[str]:
    if (slopes := plan.table("slopes")) in built:
        yield from [*slope_lines(read_named([slopes])), ""]
    if (rates := plan.table("verdicts")) in built:
        yield from [*verdict_lines(rates), ""]
    if (ideas := plan.table("ideas")) in built:
        yield _ideas(read_named([ideas])["ideas"])
    fits = read_stacked(table for table in plan.tables(FITS_TABLES) if table in built)
    if len(fits):
        yield _fits(fits)
    if (claims := plan.table("claims")) in built:
        yield _claims(read_named([claims])["claims"])
    if (frontier := plan.working("custom/frontier.csv")) in built:
        yield from _yours(read_named([frontier])["frontier"])


def _places(plan: Plan, built: Collection[str]) -> Iterator[str]:
    leads = [plan.figure(name, plan.formats[0]) for name in ("regret-against-arms", "brackets")]
    if headline := next((lead for lead in leads if lead in built), None):
        yield f"The main figure: {Path(headline).absolute()}"
        built = set(built) - {headline}
    for title, suffix in (("Figures", f".{plan.formats[0]}"), ("Tables", ".csv"), ("Pages", ".md")):
        files = [Path(file).absolute() for file in sorted(built) if file.endswith(suffix)]
        if places := files if len(files) <= 2 else sorted({file.parent for file in files}):
            yield f"{title + ':':8} {', '.join(map(str, places))}"


def summary(plan: Plan, built: Collection[str]) -> str:
    """`built` holds the files that were asked for, and are now up to date."""
    return "\n\n".join(filter(None, ("\n".join(_verdicts(plan, built)).strip(), "\n".join(_places(plan, built)))))


def _abridged(text: str) -> str:
    lines = [line if len(line) <= MOST_COLUMNS else f"{line[:MOST_COLUMNS]} ..." for line in text.splitlines()]
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 2 : -1] = [f"... and {len(lines) - MOST_LINES + 1} more lines, in the log"]
    return "\n".join(lines)


class Display(logging.Filter):
    """Follows Snakemake's log events on their way to the terminal. It hides none unless jobs are to be run."""

    def __init__(self, workflow: Any, plan: Plan) -> None:
        self.workflow, self.plan = workflow, plan
        self.hiding = False
        self.progress: Progress | None = None
        self.causes: dict[int, str] = {}
        self.logs: dict[int, list[str]] = {}  # of the jobs that failed
        asked = workflow.output_settings
        if workflow.is_main_process and not (asked.dryrun or asked.quiet or asked.verbose or asked.debug_dag):
            for handler in logger.handlers:
                if isinstance(handler, logging.StreamHandler) and not isinstance(handler, logging.FileHandler):
                    handler.addFilter(self)

    def filter(self, record: Any) -> bool:
        event, message = getattr(record, "event", None), record.getMessage()
        if event == LogEvent.WORKFLOW_STARTED:
            self.hiding = not (self.workflow.dryrun or self.workflow.touch)
        if not self.hiding:
            return not message.startswith("Assuming unrestricted shared filesystem")
        if self.progress:
            self._follow(self.progress, event, record)
            return False
        if message.startswith("Nothing to be done"):  # Snakemake calls no handler then
            print("Everything is up to date.", file=sys.stderr)
            self.finish()
            return False
        return record.levelno > logging.INFO or record.module == "conda"

    def _follow(self, progress: Progress, event: LogEvent | None, record: Any) -> None:
        message = record.getMessage()
        if event == LogEvent.JOB_INFO:
            self.causes.pop(record.jobid, None)  # it may be a retry
            progress.begin(record.jobid)
        elif event == LogEvent.JOB_FINISHED:
            progress.end(record.job_id)
        elif event == LogEvent.JOB_ERROR:
            self._note_failure(progress, record.jobid, record.rule_msg, record.log)
        elif any(words in message for words in SAID_IN_OUR_WORDS):
            pass
        elif message.startswith(STOPPING) or record.levelno > logging.INFO:
            progress.say(_abridged(message))

    def _note_failure(self, progress: Progress, job: int, executors_word: str | None, all_logs: list[str]) -> None:
        """A job on a cluster can fail before it has a log of ours, or be ended. The cause is then in the cluster's."""
        progress.end(job)
        info = progress.jobs[job]
        self.logs[job] = [info.log]
        if not (cause := logged_cause(info.log)):
            self.logs[job] = list(dict.fromkeys([info.log, *all_logs]))
            endings = [last_lines(log, QUOTED_LINES) for log in self.logs[job][1:]]
            cause = "\n".join(filter(None, [executors_word, *endings])) or "its log gives no cause"
        if "ended by SIGINT" in cause:  # Ctrl-C
            return
        if cause not in self.causes.values():
            progress.say(_abridged(f"{info.name} failed, and the other jobs go on: {cause.splitlines()[0]}"))
        self.causes[job] = cause

    def _info(self, job: Any) -> JobInfo:
        name = next(iter(job.wildcards), job.rule.name)
        shown = name if job.rule.name == "run_experiment" or not job.wildcards else f"{job.rule.name} {name}"
        return JobInfo(shown, self.plan.seconds(job.rule.name, name), str(next(iter(job.log), "")))

    def start(self, jobs_at_once: int) -> None:
        if self.hiding:
            jobs = {job.jobid: self._info(job) for job in self.workflow.dag.needrun_jobs()}
            self.progress = Progress(jobs, min(len(jobs), jobs_at_once))

    def finish(self) -> None:
        if not self.hiding:
            return
        self.hiding, dag = False, self.workflow.dag
        if self.progress:
            self.progress.close()
        unfinished = set(dag.needrun_jobs())
        built = {str(file) for job in dag.jobs if job not in unfinished for file in job.output if Path(file).exists()}
        if found := summary(self.plan, built):
            encoding = sys.stdout.encoding or "utf-8"  # it may have no √
            print(f"\n{found}\n".encode(encoding, "replace").decode(encoding), flush=True)
        if only_draws(self.workflow, self.plan):
            print(f"Nothing was simulated. The figures are drawn from {self.plan.existing_data.absolute()}", flush=True)
        if self.progress and unfinished:
            print(self._failures(self.progress), file=sys.stderr)

    def _where_to_look(self, job: int) -> str:
        written = [log for log in self.logs[job] if last_lines(log)] or [".snakemake/log"]
        return "\n".join(f"Log: {Path(log).absolute()}" for log in written)

    def _failures(self, progress: Progress) -> str:
        alike = defaultdict(list)
        for job, cause in self.causes.items():
            alike[cause].append(job)
        parts = [
            f"FAILED: {progress.jobs[first].name}{f' and {len(others)} more' if others else ''}\n"
            + textwrap.indent(f"{_abridged(cause)}\n{self._where_to_look(first)}", "  ")
            for cause, (first, *others) in list(alike.items())[:MOST_CAUSES]
        ]
        if len(alike) > MOST_CAUSES:
            parts.append(f"{len(alike) - MOST_CAUSES} other causes are in the logs.")
        return "\n".join([*parts, "Finished jobs are kept, and the same command goes on from here."])
