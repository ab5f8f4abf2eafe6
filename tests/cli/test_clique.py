def test_vertices_are_labelled_as_in_the_file(command, tmp_path):
    (tmp_path / "g").write_text("ann bo\nbo cy\ncy ann\ncy di\n")
    result = command("clique", tmp_path / "g", "--json")
    assert (result.code, result.json["size"]) == (0, 3)
    assert result.json["vertices"] == ["ann", "bo", "cy"]


def test_notices_and_progress_go_to_standard_error(command, tmp_path):
    (tmp_path / "g").write_text("p edge 3 1\nn 1 5\ne 2 3\n")
    result = command("clique", tmp_path / "g", "--target", 3)
    assert result.err.startswith("notice: vertex weights are ignored\n")
    assert result.err.endswith("found 2\n")
    assert "\n2 3\n" in result.out and "not reached" in result.out


def test_bad_input_exits_2_with_one_line(command, tmp_path):
    (tmp_path / "g").write_text("p edge 3 1\ne 2 4\n")
    result = command("clique", tmp_path / "g")
    assert (result.code, result.out) == (2, "")
    assert result.err == f"error: {tmp_path / 'g'}: line 2: vertex 4 is outside the range 1 to 3\n"
