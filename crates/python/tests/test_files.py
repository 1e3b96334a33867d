import errno
import gzip
import subprocess
import sys
from pathlib import Path

import pytest
import rdfs_reasoner as rr
from support import save, triples


def test_files_need_no_rdflib():
    save("a.ttl", ":Oak rdfs:subClassOf :Tree . :old a :Oak .")
    program = """
import sys
import rdfs_reasoner as rr
closure = rr.load("a.ttl", rules="rhodf")
print(len(closure), closure.write("out.nt.gz"), closure.check().consistent, "rdflib" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "3 3 True False\n"
    assert gzip.decompress(Path("out.nt.gz").read_bytes()).count(b"\n") == 3


def test_read_options():
    Path("a.txt").write_bytes(b'<a> <p> "\xe9" .\n<a> <p> .\n')
    options = {"from_": "nt", "base": "http://example.org/", "encoding": "latin1", "rules": "none"}
    with pytest.warns(UserWarning) as caught:
        closure = rr.load(Path("a.txt"), lenient=True, **options)
    assert set(closure) == triples(':a :p "é" .')
    assert str(caught[0].message).startswith("a.txt:2:") and caught[0].filename == __file__


def test_a_syntax_error_says_where():
    with pytest.raises(SyntaxError) as caught:
        rr.load(save("bad.ttl", ":a :b .\n"))
    error = caught.value
    assert (error.filename, error.lineno, error.text, error.offset) == ("bad.ttl", 2, ":a :b .", 7)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.nt", "<a> <urn:p> <urn:o> .", "with `base=`"),
        ("a.nt", "<urn:a b> <urn:p> <urn:o> .", "pass `lenient=True` to skip"),
        ("a.n3", "{ <urn:s> <urn:p> <urn:o> } .", '`from_="trig"`'),
        ("a.jsonld", '{"@context": "urn:c"}', '`context={"urn:c": path}`'),
    ],
)
def test_a_remedy_names_keywords(name, text, words):
    Path(name).write_text(text)
    with pytest.raises((SyntaxError, ValueError)) as caught:
        rr.load(name)
    assert words in str(caught.value)


def test_quoted_text_that_looks_like_a_flag_is_left_alone():
    with pytest.raises(ValueError, match="`a --b c`"):
        rr.load(save("a.ttl", ""), encoding="a --b c")


def test_a_missing_file_or_folder_is_named():
    with pytest.raises(FileNotFoundError) as caught:
        rr.load("absent.ttl")
    assert caught.value.filename == "absent.ttl"
    with pytest.raises(FileNotFoundError):
        rr.load().write("absent/out.nt")


def test_an_os_error_keeps_its_number():
    Path("loop.ttl").symlink_to("loop.ttl")
    with pytest.raises(OSError) as caught:
        rr.load("loop.ttl")
    assert caught.value.errno == errno.ELOOP


@pytest.mark.parametrize(
    "options",
    [
        {"from_": "csv"},
        {"base": "x"},
        {"encoding": "x"},
        {"strict": True, "lenient": True},
        {"datatypes": "x"},
    ],
)
def test_a_bad_option_is_a_value_error(options):
    with pytest.raises(ValueError):
        rr.load(**options)


def test_type_hints_ship():
    folder = Path(rr.__file__).parent
    assert (folder / "py.typed").exists() and (folder / "_native.pyi").exists()
