"""A few small classes, compiled once for all tests of a file."""
import functools
import tempfile
from pathlib import Path

import harness

SOURCES = {
    "Good.java": """package good;
        public class Good {
            @safejvml.GuardedBy("this") private int count;
            public synchronized void add() { count++; }
        }""",
    "Bad.java": """package bad;
        public class Bad {
            @safejvml.GuardedBy("this") public int count;
            public int peek() { return count; }
        }""",
    "Plain.java": """package plain;
        public class Plain {
            public int count;
            public void add() { count++; }
            public void add(int more) { synchronized (this) { count += more; } }
        }""",
    "Client.java": """package client;
        public class Client {
            public int spy(bad.Bad bad) { return bad.count; }
        }""",
    "Leaky.java": """package leaky;
        public class Leaky {
            private final java.util.concurrent.locks.Lock lock = new java.util.concurrent.locks.ReentrantLock();
            public void run(Runnable task) { lock.lock(); task.run(); lock.unlock(); }
        }""",
}


@functools.cache
def _compiled():
    folder = tempfile.TemporaryDirectory(prefix="safejvml-")
    harness.compile_sources(SOURCES, folder.name)
    return folder


def package(name):
    """The folder of one package's classes."""
    return Path(_compiled().name, name)


def class_bytes(name):
    return (package(name.lower()) / f"{name}.class").read_bytes()
