from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parent.parent.parent / "notebooks").glob("*.ipynb"))


def gist(notebook):
    """The first line of each output; the digits of a float solver differ between machines."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [(each.get("text") or each.data["text/plain"]).splitlines()[0] for each in outputs]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_gives_its_saved_outputs(path, here):
    notebook = nbformat.read(path, 4)
    saved = gist(notebook)
    # The kernel cuts what is printed into pieces by the clock.
    NotebookClient(notebook, timeout=120, coalesce_streams=True).execute()
    assert saved and gist(notebook) == saved
