# The scoreboard's reports come from the record and are small. Starting five jobs for each would take most of the time,
# so one job makes several. Its rule has no wildcards, and therefore goes before those of the five stages.
STAGES = ("study.aggregate", "analysis.stage", "report.figures", "report.latex", "report.html")


def report_files(study):
    results, reports = (folder.format(study=study, scale="full") for folder in (RESULTS, REPORTS))
    return [
        *(f"{results}/{name}" for name in ("runs.csv", "traces.npz", "study.json")),
        *(f"{reports}/{name}.csv" for name in (*STATISTICS, "ranks")),
        *(directory(f"{reports}/{name}") for name in ("figures", "tables")),
        f"{reports}/index.html",
    ]


for number, names in PLAN.rebuilt_together().items() if SETTINGS else ():

    rule:
        name:
            f"rebuild_reports_{number}"
        input:
            lambda wildcards, names=names: [file for name in names for file in packed_plan().receipts(name, "full")],
            [file for name in names for file in PLAN.published(name)],
        output:
            [file for name in names for file in report_files(name)],
        log:
            f"{STORE}/logs/rebuild-{number}.log",
        localrule: True
        conda:
            "../envs/surrobench.yaml"
        params:
            layouts=lambda wildcards, names=names: {name: PLAN.layout(name, "full") for name in names},
            published={name: PLAN.published(name) for name in names},
            code=[stage_fingerprint(f"surrobench.{stage}") for stage in STAGES],
        script:
            "../scripts/rebuild_reports.py"
