// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// Two objects of one class have one inferred level.
package sameclass;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Account {
    synchronized void touch() { }
    synchronized void pay(Account other) { other.touch(); }
}
