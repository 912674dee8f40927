import errno
import os
import stat

import pytest

from ftedit.errors import Cancelled
from ftedit.formats.atomic import WriteError, atomic_path, atomic_write

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "résumé of work.csv"
    path.write_text("old")
    return path


def is_untouched(path):
    return path.read_text() == "old" and list(path.parent.iterdir()) == [path]


def test_the_file_changes_only_at_the_end(old):
    with atomic_path(old) as temporary:
        temporary.write_text("new")
        assert (old.read_text(), temporary.suffix) == ("old", ".csv")
    assert old.read_text() == "new" and list(old.parent.iterdir()) == [old]


def test_cancelling_leaves_nothing_behind(old):
    with pytest.raises(Cancelled), atomic_write(old) as stream:
        stream.write(b"half")
        raise Cancelled
    assert is_untouched(old)


def test_a_full_disk_says_so(old, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteError, match="the disk is full"), atomic_write(old) as stream:
        stream.write(b"new")
    assert is_untouched(old)


def test_a_read_only_file_is_not_replaced(old):
    old.chmod(stat.S_IRUSR)
    with pytest.raises(WriteError, match="read-only"), atomic_write(old):
        pass
    assert is_untouched(old)


@pytest.mark.parametrize(("name", "cause"), [("no/such.csv", "does not exist"), (".", "a folder")])
def test_a_place_that_cannot_hold_the_file(tmp_path, name, cause):
    with pytest.raises(WriteError, match=cause), atomic_write(tmp_path / name):
        pass


@posix
def test_permissions_and_links_stay(old):
    old.chmod(0o664)
    link = old.with_name("link.csv")
    link.symlink_to(old)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert link.is_symlink() and old.read_text() == "new"
    assert stat.S_IMODE(old.stat().st_mode) == 0o664
