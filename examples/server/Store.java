package server;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import safejvml.Level;
import safejvml.LockLevel;
import safejvml.Owned;
import safejvml.Requires;

/** Named topics, each with a lock of its own, so that clients of different topics hardly wait for each other. */
@LockLevel(name = "store")
@LockLevel(name = "topic", below = "store")
@Level("store")
final class Store {
    @Level("Store.topic")
    private static final class Topic {
        private final @Owned("this") List<String> messages = new ArrayList<>();

        synchronized int post(String message) {
            messages.add(message);
            return messages.size();
        }

        synchronized String read(int number) {
            return messages.get(number - 1);
        }

        @Requires("this")
        int size() {
            return messages.size();
        }
    }

    private final @Owned("this") Map<String, Topic> topics = new HashMap<>();

    private synchronized Topic topic(String name) {
        return topics.computeIfAbsent(name, unused -> new Topic());
    }

    /** Returns the message's number within its topic, from 1. */
    int post(String topic, String message) {
        return topic(topic).post(message);
    }

    String read(String topic, int number) {
        return topic(topic).read(number);
    }

    String summary() {
        int messages = 0;
        synchronized (this) {
            for (Topic topic : topics.values()) {
                synchronized (topic) {
                    messages += topic.size();
                }
            }
            return messages + " messages in " + topics.size() + " topics";
        }
    }
}
