"""A page is about one recording."""


def test_a_second_recording_is_refused(run):
    ran = run("doc", "larkspur.frcs", "--recording", "a.dat", "--recording", "larkspur.dat")
    assert (ran.status, ran.out, "shows one recording" in ran.err) == (2, "", True)
