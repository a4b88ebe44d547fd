// run: verify --strict
// A view needs its container's lock, also where the container is only later found to be shared.
package lateviews;

import java.util.*;
import safejvml.*;

class Use {
    static volatile @Owned("self") Set<String> kept;

    static void wrongLock() {
        Map<String, String> map = new HashMap<>();
        Set<String> keys = map.keySet();
        new Thread(() -> { synchronized (keys) { keys.clear(); } }).start(); // expect: missing-lock
        synchronized (map) { map.clear(); }
    }

    static void stored() {
        Map<String, String> map = new HashMap<>();
        synchronized (map) { kept = map.keySet(); } // expect: undeclared|owner-mismatch
        synchronized (map) { map.clear(); }
    }

    static void rightLock() {
        List<String> list = new ArrayList<>();
        new Thread(() -> { synchronized (list) { list.add(""); } }).start();
        synchronized (list) { for (String s : list) s.length(); }
    }
}
