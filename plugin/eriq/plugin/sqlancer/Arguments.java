package eriq.plugin.sqlancer;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterException;
import eriq.text.CaseFile;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.stream.Stream;
import sqlancer.DatabaseProvider;
import sqlancer.MainOptions;

/**
 * A command line, taken apart. SQLancer's {@code --oracle} is an enum that does not have ERIQ, and may only follow the DBMS.
 *
 * @param general SQLancer's options in front of the DBMS
 * @param specific the DBMS and its options, with SQLancer's own oracles
 * @param own the options that only ERIQ knows
 */
record Arguments(List<String> general, List<String> specific, List<String> own, Selection selection) {
    static final List<String> OWN_OPTIONS = List.of(
            "--server-version",
            "--server-home",
            "--server-option",
            "--server-log",
            "--output-dir",
            "--known",
            "--catalogue",
            "--against",
            "--witnesses",
            "--representations",
            "--ways");

    private static final String ORACLE = "--oracle";

    /** Their values may be spelled like a DBMS or an option. */
    private static final List<String> FREE_TEXT = List.of("--username", "--password", "--host", "--database-prefix");

    static Arguments of(List<String> arguments) {
        List<String> general = new ArrayList<>();
        List<String> specific = new ArrayList<>();
        List<String> own = new ArrayList<>();
        List<String> oracles = new ArrayList<>();
        for (Iterator<String> next = arguments.iterator(); next.hasNext(); ) {
            String argument = next.next();
            String[] parts = argument.split("=", 2);
            List<String> side = specific.isEmpty() && !Home.DEFAULT_PORTS.containsKey(argument) ? general : specific;
            if (!parts[0].equals(ORACLE) && !OWN_OPTIONS.contains(parts[0])) {
                side.add(argument);
                if (FREE_TEXT.contains(argument) && next.hasNext()) {
                    side.add(next.next());
                }
            } else if (parts.length == 1 && !next.hasNext()) {
                throw new ParameterException(argument + " needs a value");
            } else if (parts[0].equals(ORACLE)) {
                oracles.addAll(List.of((parts.length == 1 ? next.next() : parts[1]).split(",", -1)));
            } else {
                own.add(parts.length == 1 ? argument + "=" + next.next() : argument);
            }
        }
        boolean eriq = oracles.removeIf(CaseFile.DEFAULT_ORACLE::equalsIgnoreCase);
        if (eriq && specific.isEmpty()) {
            throw new ParameterException("ERIQ runs on " + dbmss() + "; name one of them");
        }
        if (!eriq && !own.isEmpty()) {
            throw new ParameterException(own.get(0).split("=", 2)[0] + " needs --oracle ERIQ");
        }
        oracles.forEach(oracle -> specific.addAll(List.of(ORACLE, oracle)));
        return new Arguments(
                general, specific, own, eriq ? oracles.isEmpty() ? Selection.ERIQ : Selection.BOTH : Selection.STOCK);
    }

    static String dbmss() {
        return String.join(", ", new TreeSet<>(Home.DEFAULT_PORTS.keySet()));
    }

    /** SQLancer would read the DBMS's options only once a server has started, and would not list ERIQ. */
    void checkSpecific() {
        if (specific.isEmpty()) {
            return;
        }
        try {
            for (DatabaseProvider<?, ?, ?> provider : ServiceLoader.load(DatabaseProvider.class)) {
                if (provider.getDBMSName().equals(dbms())) {
                    JCommander.newBuilder()
                            .addObject(
                                    provider.getOptionClass().getConstructor().newInstance())
                            .build()
                            .parse(specific.stream().skip(1).toArray(String[]::new));
                }
            }
        } catch (ParameterException wrong) {
            String message = String.valueOf(wrong.getMessage());
            throw message.contains(ORACLE)
                    ? new ParameterException(message.replace("[", "[" + CaseFile.DEFAULT_ORACLE + ", "))
                    : wrong;
        } catch (ReflectiveOperationException changed) {
            throw new ParameterException("SQLancer's options for " + dbms() + " cannot be read", changed);
        }
    }

    String dbms() {
        return specific.get(0);
    }

    MainOptions options() {
        MainOptions options = new MainOptions();
        JCommander.newBuilder().addObject(options).build().parse(general.toArray(String[]::new));
        return options;
    }

    /** The value of one of the DBMS's options. */
    Optional<String> value(String option) {
        return specific.stream()
                .dropWhile(argument -> !argument.equals(option))
                .skip(1)
                .findFirst();
    }

    boolean has(String ownOption) {
        return own.stream().anyMatch(argument -> argument.startsWith(ownOption + "="));
    }

    String[] forSqlancer(List<String> connection) {
        return Stream.of(connection, general, specific).flatMap(List::stream).toArray(String[]::new);
    }
}
