package eriq.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import eriq.Internal;
import eriq.db.ToolException;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the JSON files of an output folder. */
public final class Json {
    private static final String NEWER = " was written by a newer release, in format ";

    /** Asking for these again and again would take most of the time that reading a large folder takes. */
    private static final Map<Class<?>, List<RecordComponent>> COMPONENTS = new ConcurrentHashMap<>();

    private static final Map<RecordComponent, Boolean> OPTIONAL = new ConcurrentHashMap<>();

    private static final Gson LINE = new GsonBuilder()
            .disableHtmlEscaping()
            // Most of a folder's text is the same few features and statements.
            .registerTypeAdapter(String.class, (JsonDeserializer<String>)
                    (text, type, context) -> text.getAsString().intern())
            .create();
    private static final Gson PRETTY = LINE.newBuilder().setPrettyPrinting().create();
    private static final Gson WITH_NULLS = PRETTY.newBuilder().serializeNulls().create();

    /** For a key that stays when it has no value; other nulls are left out. */
    public static final class EvenIfNull extends TypeAdapter<String> {
        @Override
        public void write(JsonWriter out, @Nullable String value) throws IOException {
            boolean before = out.getSerializeNulls();
            out.setSerializeNulls(true);
            out.value(value).setSerializeNulls(before);
        }

        @Override
        public @Nullable String read(JsonReader in) throws IOException {
            JsonElement value = JsonParser.parseReader(in);
            return value.isJsonNull() ? null : value.getAsString();
        }
    }

    /** The same for a truth value. */
    static final class FlagEvenIfNull extends TypeAdapter<Boolean> {
        @Override
        public void write(JsonWriter out, @Nullable Boolean value) throws IOException {
            boolean before = out.getSerializeNulls();
            out.setSerializeNulls(true);
            out.value(value).setSerializeNulls(before);
        }

        @Override
        public @Nullable Boolean read(JsonReader in) throws IOException {
            JsonElement value = JsonParser.parseReader(in);
            return value.isJsonNull() ? null : value.getAsBoolean();
        }
    }

    private Json() {}

    public static String line(Object value) {
        return LINE.toJson(value);
    }

    public static String pretty(Object value) {
        return PRETTY.toJson(value) + "\n";
    }

    /** One object with the keys of all. */
    @Internal
    public static JsonObject joined(Object... values) {
        JsonObject all = new JsonObject();
        Stream.of(values)
                .forEach(value -> all.asMap()
                        .putAll(LINE.toJsonTree(value).getAsJsonObject().asMap()));
        return all;
    }

    /** The tree holds only the nulls that are meant to stay. */
    @Internal
    public static String prettyTree(JsonObject tree) {
        return WITH_NULLS.toJson(tree) + "\n";
    }

    /** Whether a file cannot be read for another reason than that it is from a newer release. */
    static boolean isDamage(ToolException failure) {
        return !String.valueOf(failure.getMessage()).contains(NEWER);
    }

    /** Reads a file of the current format, in which every field that is not nullable must be present. */
    public static <T> T read(Path file, Class<T> type) {
        return as(tree(file), file.toString(), type);
    }

    /** The same for the text of a file. */
    public static <T> T read(String text, String file, Class<T> type) {
        return as(tree(text, file), file, type);
    }

    /** For a file that holds the keys of several records. */
    @Internal
    public static JsonObject tree(Path file) {
        try {
            return tree(Files.readString(file), file.toString());
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    private static JsonObject tree(String text, String file) {
        return orDamaged(file, () -> {
            JsonObject content = object(JsonParser.parseString(text));
            if (content.has("format") && content.get("format").getAsInt() > Finding.FORMAT) {
                throw new ToolException(file + NEWER + content.get("format"));
            }
            return content;
        });
    }

    @Internal
    public static <T> T as(JsonObject content, String file, Class<T> type) {
        return orDamaged(file, () -> {
            requireFields(content, type);
            return LINE.fromJson(content, type);
        });
    }

    private static <T> T orDamaged(String file, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (JsonParseException | IllegalStateException | NumberFormatException | UnsupportedOperationException e) {
            throw new ToolException(file + " is damaged", e);
        }
    }

    private static JsonObject object(JsonElement content) {
        if (!content.isJsonObject()) {
            throw new JsonParseException("an object is expected");
        }
        return content.getAsJsonObject();
    }

    private static void requireFields(JsonElement content, Class<?> type) {
        for (RecordComponent component :
                COMPONENTS.computeIfAbsent(type, absent -> List.of(type.getRecordComponents()))) {
            JsonElement field = object(content).get(component.getName());
            if (field == null || field.isJsonNull()) {
                if (!OPTIONAL.computeIfAbsent(
                        component, absent -> component.getAnnotatedType().isAnnotationPresent(Nullable.class))) {
                    throw new JsonParseException("the key '" + component.getName() + "' is missing");
                }
            } else if (component.getType().isRecord()) {
                requireFields(field, component.getType());
            } else if (component.getGenericType() instanceof ParameterizedType list
                    && list.getRawType() == List.class
                    && list.getActualTypeArguments()[0] instanceof Class<?> item
                    && item.isRecord()) {
                field.getAsJsonArray().forEach(entry -> requireFields(entry, item));
            }
        }
    }
}
