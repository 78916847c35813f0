"""The scorecard for names in text, where there is nothing to score."""

from benchmarks.scorecards import text


def test_an_empty_set_has_dashes_for_figures(catalogue, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(text, "read_cases", lambda *_: [])
    text.score_ming_letters(catalogue, tmp_path)
    text.score_buddhist_texts(catalogue, tmp_path)
    printed = capsys.readouterr().out
    assert printed.count("| `likely` | 0 | - | - | - |") == 3
    assert "| 0 | - | 0 | - |" in printed
