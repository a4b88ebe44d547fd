import shop.Cart;
import shop.Stock;

/** examples/shop has no program of its own. This one never calls the faulty Cart.peek. */
public final class ShopDriver {
    private ShopDriver() {}

    public static void main(String[] args) throws InterruptedException {
        Cart cart = new Cart();
        Stock stock = new Stock(10);
        Runnable buy = () -> cart.add(stock.reserve(1) ? 5 : 0);
        Thread other = new Thread(buy);
        other.start();
        buy.run();
        other.join();
    }
}
