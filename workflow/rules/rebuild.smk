# The scoreboard's reports come from the record and are small. Starting five jobs for each would take most of the time,
# so one job makes several. Its rule has no wildcards, and therefore goes before those of the five stages.
STAGES = (rules.aggregate_runs, rules.compute_statistics, rules.draw_figures, rules.write_tables, rules.write_report)


def report_files(study):
    for stage in STAGES:
        for pattern, declared in zip(stage.output, stage.rule.output):  # only the rule's own keep their flags
            file = str(Path(pattern.format(study=study, scale="full")).relative_to(ROOT))
            yield directory(file) if declared.is_directory else file


for size_rank, (number, names) in enumerate(PLAN.rebuilt_together().items(), 1) if SETTINGS else ():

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
        priority: size_rank
        localrule: True
        conda:
            "../envs/surrobench.yaml"
        params:
            layouts=lambda wildcards, names=names: {name: PLAN.layout(name, "full") for name in names},
            published={name: PLAN.published(name) for name in names},
            code=[stage.params.code for stage in STAGES],
        script:
            "../scripts/rebuild_reports.py"
