// fate: race
// A final field is read before its constructor has set it.
package earlyfinal;

class Sensor {
    static volatile Sensor latest;
    final int n;

    Sensor() { latest = this; n = 1; }
}

class Main extends Thread {
    public void run() { if (Sensor.latest != null && Sensor.latest.n < 0) return; }
    public static void main(String[] arguments) { new Main().start(); new Sensor(); }
}
