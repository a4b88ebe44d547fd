/** Has the JVM verify and initialise the classes named. */
public class LoadAll {
    public static void main(String[] names) throws ClassNotFoundException {
        for (String name : names) Class.forName(name);
        System.out.println(names.length + " classes");
    }
}
