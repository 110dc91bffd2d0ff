package eriq.campaign;

import eriq.db.Limits;
import eriq.gen.Dice;
import eriq.script.Command;
import eriq.script.Corpus;
import eriq.script.Playback;
import eriq.script.Script;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import java.util.Set;

/** Plays one file of a corpus. Its queries are tested where they stand, and so are mutations and generated ones. */
final class CorpusFile implements Corpus.Reader {
    /** A file is left after so many statements that were slow or cost the connection. */
    private static final int MOST_SETBACKS = 3;

    private static final int GENERATED_AT_THE_END = 2;
    private static final int GENERATED_ON_A_DUMP = 30;

    /** On the first reading, so that a short campaign gets through the corpus. */
    private static final double FIRST_SHARE_OF_EXTRAS = 0.1;

    private final Campaign campaign;
    private final Runner runner;
    private final Corpus corpus;
    private final long number;
    private final Playback playback;
    private final CorpusTester tester;
    private final Dice dice;
    private int outagesSeen;
    private int setbacks;
    private int queries;
    private int versionSeen;
    private String lastPlace = "";

    /** The {@code troublesome} queries have given a mismatch or cost a connection, and are not tested again. */
    CorpusFile(Campaign campaign, Runner runner, Corpus corpus, long number, Set<String> troublesome) {
        this.campaign = campaign;
        this.runner = runner;
        this.corpus = corpus;
        this.number = number;
        this.playback = new Playback(
                runner.target().server(), runner.target().dialect(), Limits.CAMPAIGN, new Script.Listener() {
                    @Override
                    public void statement(String sql, int line) {}

                    @Override
                    public void skipped(int line, String reason) {
                        skip(reason);
                    }

                    @Override
                    public void lost(String what, int line, String reason) {
                        lose(what, reason);
                    }
                });
        this.dice = new Dice(campaign.plan().seed()).part(number);
        this.tester = new CorpusTester(campaign, runner, playback, dice, isFirstReading(), troublesome);
        playback.logTo(runner::log);
    }

    /** Each statement is listed once, although it may be read many times. */
    private void skip(String reason) {
        if (isFirstReading()) {
            campaign.counters().skip(lastPlace, reason);
        }
    }

    private void lose(String what, String reason) {
        if (isFirstReading()) {
            campaign.counters().lose(lastPlace, what + ": " + reason);
        }
    }

    @Override
    public void unread(String file, String start, int line, String reason) {
        lastPlace = file + ":" + line;
        guarded(() -> playback.unread(start, line, reason));
    }

    @Override
    public void lost(String file, String what, int line, String reason) {
        lastPlace = file + ":" + line;
        lose(what, reason);
    }

    @Override
    public boolean isEngine(String name) {
        return playback.isEngine(name);
    }

    private boolean isFirstReading() {
        return number < corpus.size();
    }

    void test() {
        try (playback) {
            campaign.counters().whileAwaiting("the dumps to be sampled", corpus::sampleDumps);
            corpus.read(number, this);
            if (isDone()) {
                lose(
                        "the rest of the file",
                        campaign.budget().isSpent()
                                ? "the run ended"
                                : MOST_SETBACKS + " statements were slow or cost the connection");
            }
            for (int i = queries == 0 ? GENERATED_ON_A_DUMP : GENERATED_AT_THE_END; i > 0 && !isDone(); i--) {
                guarded(() -> tester.testGenerated(lastPlace));
            }
        }
    }

    @Override
    public boolean isDone() {
        return campaign.budget().isSpent() || setbacks + tester.stalls() >= MOST_SETBACKS;
    }

    @Override
    public void statement(String file, String sql, int line) {
        lastPlace = file + ":" + line;
        runner.comesFrom(lastPlace);
        guarded(() -> {
            long start = campaign.budget().nanos();
            Playback.Played played = playback.play(sql, line, statement -> runner.note(() -> upTo(statement)));
            tester.noteTimeSince(start);
            played.failure()
                    .filter(failure -> failure.internalError().isPresent())
                    .ifPresent(failure -> tester.report(upTo(failure.statement()), lastPlace, failure));
            played.query().ifPresent(this::query);
        });
    }

    /** A case whose set-up ends with the statement. */
    private CaseFile upTo(String statement) {
        return new CaseFile(
                CaseFile.DEFAULT_ORACLE,
                Lists.append(playback.setup().file(statement, "").setup(), statement),
                "SELECT 1 AS c",
                "SELECT c FROM x");
    }

    private void query(Command query) {
        queries++;
        CorpusTester.Use use = tester.testWritten(query, lastPlace);
        setbacks += use == CorpusTester.Use.TOO_SLOW ? 1 : 0;
        double share = isFirstReading() ? FIRST_SHARE_OF_EXTRAS : 1;
        if (use == CorpusTester.Use.TESTED && dice.chance(share)) {
            tester.testMutated(query.sql(), lastPlace);
        }
        if (versionSeen != playback.setup().version() && dice.chance(share)) {
            tester.testGenerated(lastPlace);
        }
        versionSeen = playback.setup().version();
    }

    private void guarded(Runnable work) {
        campaign.outages().guard(runner, () -> {
            if (outagesSeen != campaign.outages().count()) {
                outagesSeen = campaign.outages().count();
                playback.close();
            }
            try {
                work.run();
            } catch (RuntimeException failure) {
                playback.close();
                setbacks++;
                throw failure;
            }
        });
    }
}
