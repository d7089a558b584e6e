package dev.asyncstate.devtools;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.asyncstate.match.MatchLanguage;
import java.util.Map;
import java.util.function.Predicate;

/** Reads the text of the page's filter box. */
final class Filter {
  private static final ObjectReader READER =
      Json.PROTOCOL
          .readerFor(new TypeReference<Map<String, Object>>() {})
          .with(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .with(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Filter() {}

  static Predicate<Object> compile(String text) {
    if (text.isBlank()) {
      return row -> true;
    }
    try {
      Map<String, Object> query = READER.readValue(text);
      if (query == null) {
        throw new Refusal(400, "The filter must be a JSON object");
      }
      return MatchLanguage.standard().compile(query);
    } catch (JsonProcessingException error) {
      throw new Refusal(400, "The filter must be a JSON object: " + error.getOriginalMessage());
    } catch (IllegalArgumentException error) {
      throw new Refusal(400, String.valueOf(error.getMessage()));
    }
  }
}
