import numpy as np

from tests.conftest import write_csv


def test_csv_keeps_precision_and_text_stays_text(tmp_path):
    path = tmp_path / "table.csv"
    write_csv(path, {"name": np.array(["=1+1", "Zoë, 2"]), "@value": np.array([-0.1 - 0.2, np.nan])})
    assert path.read_bytes().decode() == "\ufeffname,'@value\n'=1+1,-0.30000000000000004\n\"Zoë, 2\",\n"
