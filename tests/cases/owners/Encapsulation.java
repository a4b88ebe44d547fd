// run: verify
// What an object owns is reached only through it, or from its inner classes.
package encapsulation;

import java.util.function.*;
import safejvml.*;

@Owners("o") class Bolt { int turns; }

@Owners("o")
class Wheel {
    private final @Owned("this") Bolt bolt = new Bolt();

    @Requires("this") void tighten() { bolt.turns++; }
    synchronized void ownLock() { bolt.turns++; } // expect: unguarded-access
}

@Owners("o")
class Axle {
    private final @Owned("this") Wheel wheel = new Wheel();

    @Requires("this") void service() { wheel.tighten(); }
    void wheelLock() { synchronized (wheel) { wheel.tighten(); } } // expect: missing-lock
}

@Owners("self")
class Car {
    static volatile @Owned("self") Axle shown;
    private final @Owned("this") Axle axle = new Axle();

    synchronized void service() { axle.service(); }
    @Owned("this") Axle axle() { return axle; }
    synchronized void viaGetter() { axle().service(); }
    synchronized void viaAlias() { Car me = this; me.axle.service(); }

    class Mechanic {
        void work() { synchronized (Car.this) { axle.service(); } }
        synchronized void wrongLock() { axle.service(); } // expect: missing-lock
    }

    Runnable later() { return () -> { synchronized (this) { axle.service(); } }; }
    synchronized Runnable laterUnlocked() { return () -> axle.service(); } // expect: missing-lock
    synchronized Runnable anonymous() { return new Runnable() { public void run() { axle.service(); } }; } // expect: missing-lock
    synchronized Runnable reference() { return axle::service; } // expect: missing-lock|escape

    synchronized void peer(Car other) { other.axle.service(); } // expect: escape|missing-lock
    Axle exposed() { return axle; } // expect: escape
    void publish() { shown = axle; } // expect: escape
    static void outside(Car car) { synchronized (car) { car.axle().service(); } } // expect: escape
}
