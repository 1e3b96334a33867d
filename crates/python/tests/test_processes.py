"""These would hang if they failed, so each runs in a process that can be stopped."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and fork")


def run(program):
    program = "import os, signal, threading, rdfs_reasoner as rr\n" + program
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=60)


def test_loading_releases_the_gil():
    program = """
os.mkfifo("in.nt")
def feed():
    with open("in.nt", "w") as pipe:
        pipe.write("<urn:a> <urn:b> <urn:c> .")
threading.Timer(0.2, feed).start()
print(len(rr.load("in.nt", rules="none")))
"""
    assert run(program) == "1\n"


@pytest.mark.parametrize(
    "endless",
    [
        'os.mkfifo("in.nt"); rr.load("in.nt")',
        'closure.query("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }")',
    ],
)
def test_ctrl_c_is_answered_and_the_closure_lives_on(endless):
    program = f"""
from rdflib import RDF
signal.signal(signal.SIGINT, signal.default_int_handler)
closure = rr.load()
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {endless}
except KeyboardInterrupt:
    print(bool(closure.update(add=[(RDF.nil, RDF.value, RDF.nil)])))
"""
    assert run(program) == "True\n"


def test_a_forked_child_can_reason_too():
    program = """
count, closure = len(rr.load()), rr.load(threads=2)
if os.fork() == 0:
    os._exit(len(rr.load()) != count or closure.write("out.nt") != count)
print(os.wait()[1])
"""
    assert run(program) == "0\n"


def test_a_query_gives_way_to_a_fork_and_then_goes_on():
    program = """
import time
from rdflib import RDF
closure = rr.load()
def ask():
    patterns = " . ".join(f"?{it} ?p{it} ?o{it}" for it in "abcde")
    test = "CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e)) < ''"
    try:
        closure.query(f"ASK {{ {patterns} FILTER({test}) }}", timeout=2)
    except TimeoutError:
        print("timed out")
asker = threading.Thread(target=ask)
asker.start()
time.sleep(0.5)
if os.fork() == 0:
    os._exit(not closure.update(add=[(RDF.nil, RDF.value, RDF.nil)]))
status = os.wait()[1]
asker.join()
print(status)
"""
    assert run(program) == "timed out\n0\n"
