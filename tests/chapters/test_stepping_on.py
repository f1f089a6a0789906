"""After a refusal a reader presses Shift+Enter again, and must see no old results."""

import nbformat
import pytest
from nbclient import NotebookClient
from reader import code_cells, your_turn

from phantomlib.reproduction.sources import chapters

NOTICE = "Run again from the cell of inputs"


def section_of(name):
    """The sources before the cell of inputs, that cell's, and those after it."""
    cells = code_cells(name)
    tagged = [i for i, cell in enumerate(cells) if "parameters" in cell.metadata.get("tags", [])]
    sources = [cell.source for cell in cells]
    return tagged and (sources[: tagged[0]], sources[tagged[0]], sources[tagged[0] + 1 :])


NAMES = [path.stem for path in chapters() if section_of(path.name)]


@pytest.mark.parametrize("name", NAMES)
def test_the_steps_are_numbered_in_order(name):
    first, *later = section_of(name)[2]
    assert "turn.read" in first
    assert [cell.partition("\n")[0] for cell in later] == [
        f"turn.step({number})" for number in range(2, len(later) + 2)
    ]


def results(outputs):
    return [output for output in outputs if output.output_type != "error"]


def errors(outputs):
    return [output.evalue for output in outputs if output.output_type == "error"]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_no_old_result_shows_under_a_new_input(name):
    before, inputs, section = section_of(name)
    client = NotebookClient(nbformat.v4.new_notebook(), allow_errors=True)

    def run(*sources):
        client.nb.cells = [*map(nbformat.v4.new_code_cell, sources)]
        return [client.execute_cell(cell, i).outputs for i, cell in enumerate(client.nb.cells)]

    refused = ['file = "absent.csv"', "samples = [1, None, 3]"]
    if "file = " not in inputs:  # one for `read` to refuse, and one for the library
        refused = ['f = "2x +"', 'f = "log(x - 100)"']
    with client.setup_kernel():
        assert not any(map(errors, run(*before, inputs, *section)))
        for change in [*refused, "interval = (0, unknown)", "interval = (0, 2pi)"]:
            shown = run(f"{inputs}\n{change}", *section)
            stop = next(i for i, outputs in enumerate(shown) if errors(outputs))
            assert NOTICE not in errors(shown[stop])[0], change
            for outputs in shown[stop + 1 :] + run("1 + 1", section[-1])[1:]:
                assert not results(outputs) and NOTICE in errors(outputs)[0], change
            mended = run(f"{inputs}\ninterval = (0, 2*pi)", *section)
            assert not any(map(errors, mended)) and results(mended[-1]) + results(mended[-2])
        # An error in a cell of the reader's own does no harm, but a new input does.
        assert not errors(run("1 / 0", section[-1])[1])
        assert NOTICE in errors(run("interval = (0, 1)", section[-1])[1])[0]
        if len(section) > 2:
            assert NOTICE in errors(run(inputs, section[0], section[-1])[2])[0]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "ends"), [("10_your", "ends"), ("14_using", "bounds")])
def test_the_reader_can_name_the_times(name, ends, tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("time,depth,level\n" + "".join(f"{i},{5 * i},{i * i}\n" for i in range(9)))
    chapter, inputs = your_turn(name), f"file, column = {str(path)!r}, 'level'"
    unchosen, chosen = chapter(inputs), chapter(f"{inputs}; time_column = 'depth'")
    assert unchosen.names[ends] == (0, 8) and "(depth)" in unchosen.text
    assert chosen.names[ends] == (0, 40) and "Take care" not in chosen.text
