// fate: race
// An object is shared once a path leads to it, however long.
package reachable;

class Node extends Thread {
    static volatile Node head;
    Node next;
    int n;

    public void run() { if (head != null) head.next.next.n = 1; }

    public static void main(String[] arguments) {
        new Node().start();
        Node first = new Node(), last = new Node();
        first.next = new Node();
        first.next.next = last;
        head = first;
        last.n = 2;
    }
}
