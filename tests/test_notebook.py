"""The example notebook runs in a real kernel, and its cells display as HTML."""

import pytest

from tests.shared_data import ROOT


@pytest.mark.slow
def test_the_example_notebook(tmp_path, monkeypatch):
    pytest.importorskip("pandas")
    pytest.importorskip("ipykernel")
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / "orders.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {output.output_type for output in outputs} == {"execute_result"}
    expected = [
        "left out 1 row with a missing cell",
        "<code>:Partner</code>",
        'verdict true">true',
        'verdict false">false',
        "&lt;b&gt;new&lt;/b&gt; &amp; pays",
        "<td>2026-03-04</td>",
    ]
    for output, part in zip(outputs, expected, strict=True):
        assert part in output.data["text/html"]
