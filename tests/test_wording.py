from ftedit.wording import counted, listed, listed_bare, natural_key, sentence, with_commas


def test_a_list_reads_as_in_a_sentence_and_counts_what_it_leaves_out():
    assert [listed_bare("ABC"[:n]) for n in range(4)] == ["", "A", "A and B", "A, B and C"]
    assert listed(map(str, range(1002)), 2) == "“0”, “1” and 1,000 more"
    assert [listed_bare("ABCD", most) for most in (3, 4)] == ["A, B and 2 more", "A, B, C and D"]
    assert [with_commas("ABC", most) for most in (2, 3)] == ["A, B and 1 more", "A, B, C"]


def test_counts_and_sentences():
    assert [counted(n, "gate") for n in (0, 1, 1000)] == ["0 gates", "1 gate", "1,000 gates"]
    assert [sentence(text) for text in ("", "no value", "why?")] == ["", "No value.", "Why?"]


def test_names_sort_as_people_sort_them():
    names = ["2", "e", "e2", "E2a", "e10", "f1"]
    assert sorted(["f1", "e10", "E2a", "e2", "e", "2"], key=natural_key) == names
