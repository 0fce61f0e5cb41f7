import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text
from PIL import Image
from synthetic import CASES, LABELS

from surrobench.core.tables import read_csv
from surrobench.report.catalogue import load_catalogue
from surrobench.report.data import load_study
from surrobench.report.figures.convergence import quartiles
from surrobench.report.figures.panels import MAX_PANELS, omissions, paginate
from surrobench.report.figures.ranking import groups
from surrobench.report.figures.style import COLUMN, PAGE, styles
from surrobench.study.manifest import Comparison


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def collection(axes, gid):
    return next(c for c in axes.collections if c.get_gid() == gid)


@pytest.fixture(scope="module")
def figures(reproduced, draw):
    return draw(reproduced)[0]


def test_each_figure_is_saved_at_a_journal_width_with_truetype_fonts(reproduced):
    entries = load_catalogue(reproduced.report)
    by_dim = {f"all-{kind}-d{dim}" for kind in ("convergence", "boxes") for dim in (10, 30)}
    assert {entry.name for entry in entries} == {"published", "all-critical-difference", "all-ratings", *by_dim}
    for entry in entries:
        pdf = (reproduced.report / "figures" / f"{entry.name}.pdf").read_bytes()
        assert b"/FontFile2" in pdf
        assert b"/Type3" not in pdf
        assert entry.inches in (COLUMN, PAGE)
        with Image.open(reproduced.report / "figures" / f"{entry.name}.png") as image:
            assert image.width == round(entry.inches * 200)


def test_curves_and_boxes_show_the_median_error(reproduced, figures):
    medians = reproduced.runs.query("problem == 'cec2005_f10'").groupby("algorithm")["error"].median()[list(LABELS)]
    curves, boxes = figures["all-convergence-d30"].axes[1], figures["all-boxes-d30"].axes[1]
    assert (curves.get_title(), curves.get_yscale(), boxes.get_xscale()) == ("cec2005_f10", "log", "log")
    assert [line.get_ydata()[-1] for line in curves.lines] == pytest.approx(list(medians))
    assert [bar[0, 0] for bar in collection(boxes, "medians").get_segments()] == pytest.approx(list(medians))


def test_rating_intervals_span_two_deviations(reproduced, figures):
    expected = read_csv(reproduced.report / "ratings.csv")
    for line, row in zip(figures["all-ratings"].axes[0].lines, expected.itertuples(), strict=True):
        assert line.get_xdata() == pytest.approx(row.rating + row.deviation * np.array([-2, 0, 2]))


def test_only_cells_that_agree_are_drawn_as_agreeing(reproduced, figures):
    verdicts = read_csv(reproduced.report / "verdicts.csv")
    axes = figures["published"].axes[0]
    for name in ("agrees", "better", "worse"):
        expected = verdicts.loc[verdicts["verdict"] == name, ["published", "ours"]].to_numpy()
        np.testing.assert_allclose(collection(axes, name).get_offsets(), expected)
    assert len(collection(axes, "not judged").get_offsets()) == len(collection(axes, "looks worse").get_offsets()) == 1


def test_a_colour_follows_its_algorithm_and_curves_stop_where_compared(tmp_path, build, draw):
    comparisons = [
        Comparison(name="one", title="One", algorithms=["good", "poor"]),
        Comparison(name="two", title="Two", algorithms=["poor", "fair"], at=300),
    ]
    figures, _ = draw(build(tmp_path, cases=CASES[:1], comparisons=comparisons))
    one, two = (
        {line.get_label(): line for line in figures[f"{n}-convergence-d10"].axes[0].lines} for n in ("one", "two")
    )
    assert one["poor"].get_color() == two["poor"].get_color() != two["fair"].get_color()
    assert to_hex(collection(figures["two-boxes-d10"].axes[0], "medians").get_colors()[0]) == one["poor"].get_color()
    assert (one["poor"].get_xdata()[-1], two["poor"].get_xdata()[-1]) == (1000, 300)


def test_styles_stay_distinct_beyond_the_palette():
    assert len(set(styles(map(str, range(100))).values())) == 100


def test_labels_are_drawn_as_typed_and_inside_the_figure(hostile, draw):
    figures, _ = draw(hostile)
    legend = [text.get_text() for text in figures["all-convergence-d10"].legends[0].get_texts()]
    assert legend[:6] == [*hostile.labels[:5], "[U+4E2D][U+6587] Ж α"]
    for name, figure in figures.items():
        drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.01)
        assert page.contains(*drawn.min), name
        assert page.contains(*drawn.max), name


def test_infeasible_values_are_not_drawn(tmp_path, build, draw):
    figures, _ = draw(build(tmp_path, cases=CASES[:1], infeasible=1.0))
    curves, boxes = figures["all-convergence-d10"], figures["all-boxes-d10"]
    assert all(np.isnan(line.get_ydata()).all() for line in curves.axes[0].lines)
    assert "too few feasible runs" in texts(curves)
    assert collection(boxes.axes[0], "medians").get_segments() == []
    assert texts(boxes).count("(0/8 feasible)") == len(LABELS)


def test_an_error_of_zero_is_drawn_at_a_tick_labelled_zero(tmp_path, build, draw):
    def solved(runs):
        runs.loc[runs["algorithm"] == "good", ["best", "error"]] = 0.0
        return runs

    axes = draw(build(tmp_path, cases=CASES[:1], edit=solved))[0]["all-boxes-d10"].axes[0]
    assert axes.get_xticklabels()[0].get_text() == "0"
    assert collection(axes, "medians").get_segments()[0][0, 0] == pytest.approx(axes.get_xticks()[0])


def test_an_unknown_optimum_gives_values_on_a_linear_axis(tmp_path, build, draw):
    built = build(tmp_path, cases=CASES[3:], edit=lambda runs: runs.assign(error=np.nan))
    axes = draw(built)[0]["all-convergence-d30"].axes[0]
    assert (axes.get_yscale(), axes.get_ylabel()) == ("linear", "Best value")
    assert axes.lines[0].get_ydata()[-1] == pytest.approx(built.runs.query("algorithm == 'good'")["best"].median())


@pytest.mark.parametrize("first", ["good", "fair"])
def test_a_lone_algorithm_is_drawn_once(tmp_path, build, draw, first):
    comparisons = [
        Comparison(name="first", title="First", algorithms=[first]),
        Comparison(name="both", title="Both", algorithms=["good", "fair"]),
    ]
    built = build(
        tmp_path,
        labels=["good", "fair"],
        runs=lambda label, case: 0 if (label, case[1]) == ("fair", 30) else 4,
        comparisons=comparisons,
    )
    figures, sentences = draw(built)
    drawn_in = "first" if first == "good" else "both"
    assert {name for name in figures if name.endswith("d30")} == {
        f"{drawn_in}-boxes-d30",
        f"{drawn_in}-convergence-d30",
    }
    assert {"both-boxes-d10", "both-convergence-d10"} <= set(figures)
    assert any("30 only good has runs. They are drawn under “First”" in text for text in sentences) == (first == "good")


def test_a_large_study_is_capped_and_says_so(tmp_path, build):
    built = build(tmp_path, labels=LABELS[:2], cases=[(f"p{i}", 10, 0) for i in range(200)], runs=1)
    study = load_study(built.results, built.report)
    pages = paginate(study, study.sections[0], rows=4)
    assert [case for page in pages for case in page.cases] == study.sections[0].cases[:MAX_PANELS]
    assert len({page.suffix for page in pages}) == len(pages)
    assert f"first {MAX_PANELS} of 200 cases" in omissions("box plots", study.sections[0], pages)[0]


def test_quartiles_match_numpy_and_rank_missing_results_last():
    values = np.random.default_rng(0).normal(size=(6, 4))
    np.testing.assert_allclose(quartiles(values), np.quantile(values, [0.25, 0.5, 0.75], axis=0))
    np.testing.assert_array_equal(quartiles(np.array([[np.inf], [1.0], [3.0]])).ravel(), [2.0, 3.0, np.nan])


def test_groups_are_the_longest_stretches_within_the_critical_difference():
    assert groups(np.array([1.0, 1.5, 2.0, 2.9, 5.0]), 1.0) == [(0, 2), (2, 3)]
