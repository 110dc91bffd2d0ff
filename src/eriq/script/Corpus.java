package eriq.script;

import eriq.Internal;
import eriq.db.ToolException;
import eriq.text.Lexer;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that a campaign draws databases and queries from. A file of queries alone runs on the corpus's dumps. */
public final class Corpus {
    private static final Pattern MAKES_TABLE = Pattern.compile("(?i)^\\h*CREATE\\h+(\\w+\\h+)?TABLE\\b");
    private static final Pattern ASKS = Pattern.compile("(?i)^(SELECT|WITH)\\b(?! pg_catalog\\.)");

    private final List<Entry> entries = new ArrayList<>();
    private final List<Entry> order;
    private final Lexer lexer;

    /** A dump is read once, since only a sample of it is kept. */
    private final Map<Entry, List<Consumer<Reader>>> dumps = new HashMap<>();

    /** Takes the statements of a file, which is named from the folder that the user gave. */
    public interface Reader {
        void statement(String file, String sql, int line);

        boolean isDone();

        /** A statement could not be read, or only in part. It is given by how it starts. */
        @Internal
        default void unread(String file, String start, int line, String reason) {}

        @Internal
        default void lost(String file, String what, int line, String reason) {}

        @Internal
        default boolean isEngine(String name) {
            return false;
        }
    }

    private enum Role {
        SCRIPT,
        DUMP,
        QUERIES
    }

    private record Entry(Path path, String name, Role role) {}

    /** The seed decides the order of the files. Throws a {@link ToolException} for a path that gives none. */
    public Corpus(List<Path> paths, Lexer lexer, long seed) {
        this.lexer = lexer;
        for (Path root : paths) {
            try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
                List<Path> files = all.filter(
                                file -> Files.isRegularFile(file) && (file.equals(root) || Script.isInput(file)))
                        .sorted()
                        .toList();
                if (files.isEmpty()) {
                    throw new ToolException("--corpus " + root + " has no .sql or .test file");
                }
                if (files.stream().allMatch(file -> foreign(file).isPresent())) {
                    throw new ToolException("--corpus " + files.get(0) + ": "
                            + foreign(files.get(0)).orElseThrow());
                }
                for (Path file : files) {
                    entries.add(new Entry(
                            file,
                            String.valueOf(file.equals(root) ? file.getFileName() : root.relativize(file)),
                            role(file)));
                }
            } catch (IOException e) {
                throw new ToolException("cannot read --corpus", e);
            }
        }
        order = new ArrayList<>(entries);
        Collections.shuffle(order, new Random(seed));
    }

    private static Optional<String> foreign(Path file) {
        try {
            return ForeignFormats.of(file);
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    private Role role(Path file) throws IOException {
        if (Script.isTest(file) || foreign(file).isPresent()) {
            return Role.SCRIPT;
        }
        if (!Script.hasLine(file, Integer.MAX_VALUE, MAKES_TABLE.asPredicate())) {
            return Role.QUERIES;
        }
        // Such a line may also belong to a view or a table's options, so only the statements tell.
        AtomicBoolean asks = new AtomicBoolean();
        if (Script.hasLine(file, Integer.MAX_VALUE, ASKS.asPredicate())) {
            Script.read(file, lexer, 0, new Script.Listener() {
                @Override
                public void statement(String sql, int line) {
                    asks.compareAndSet(false, ASKS.matcher(sql).lookingAt());
                }

                @Override
                public boolean isDone() {
                    return asks.get();
                }
            });
        }
        return asks.get() ? Role.SCRIPT : Role.DUMP;
    }

    public int size() {
        return entries.size();
    }

    /** Samples the dumps, unless that has been done. Returns how many statements it keeps. */
    public int sampleDumps() {
        return entries.stream()
                .filter(entry -> entry.role() == Role.DUMP)
                .mapToInt(entry -> dump(entry).size())
                .sum();
    }

    /** Reads the n-th database. After the last file it starts over, with other values for the loops in test files. */
    public void read(long number, Reader reader) {
        Entry own = order.get((int) (number % size()));
        for (Entry dump : entries.stream()
                .filter(entry -> entry.role() == Role.DUMP && (own.role() == Role.QUERIES || entry.equals(own)))
                .toList()) {
            dump(dump).stream().takeWhile(any -> !reader.isDone()).forEach(event -> event.accept(reader));
        }
        if (own.role() != Role.DUMP) {
            read(own, (int) (number / size()), new Relay(own.name(), event -> event.accept(reader)) {
                @Override
                public boolean isEngine(String name) {
                    return reader.isEngine(name);
                }

                @Override
                public boolean isDone() {
                    return reader.isDone();
                }
            });
        }
    }

    private synchronized List<Consumer<Reader>> dump(Entry entry) {
        return dumps.computeIfAbsent(entry, absent -> {
            List<Consumer<Reader>> events = new ArrayList<>();
            read(entry, 0, new Relay(entry.name(), events::add));
            return events;
        });
    }

    /** Turns what a file holds into calls on a reader, which may be made later. */
    private static class Relay implements Script.Listener {
        private final String file;
        private final Consumer<Consumer<Reader>> events;
        private final Set<String> told = new HashSet<>();

        Relay(String file, Consumer<Consumer<Reader>> events) {
            this.file = file;
            this.events = events;
        }

        @Override
        public void statement(String sql, int line) {
            events.accept(reader -> reader.statement(file, sql, line));
        }

        @Override
        public void unread(String start, int line, String reason) {
            if (told.add(start + reason)) {
                events.accept(reader -> reader.unread(file, start, line, reason));
            }
        }

        @Override
        public void lost(String what, int line, String reason) {
            events.accept(reader -> reader.lost(file, what, line, reason));
        }
    }

    private void read(Entry entry, int variation, Script.Listener listener) {
        try {
            Script.read(entry.path(), lexer, variation, listener);
        } catch (IOException e) {
            throw new ToolException("cannot read " + entry.path(), e);
        }
    }
}
