package dev.asyncstate.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.asyncstate.storage.Codec;
import java.io.IOException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JacksonCodecTest {
  record City(String localName) {}

  record Meeting(ZonedDateTime start, OffsetDateTime booked, Duration length) {}

  private final Codec<City> cities = JacksonCodec.of(City.class);

  @Test
  void timesAreIsoTextAndKeepTheirZones() throws Exception {
    Codec<Meeting> codec = JacksonCodec.of(Meeting.class);
    Meeting meeting =
        new Meeting(
            ZonedDateTime.parse("2026-03-01T09:00+09:00[Asia/Tokyo]"),
            OffsetDateTime.parse("2026-02-01T08:00:00.000000001-03:00"),
            Duration.ofMinutes(90));

    assertThat(codec.decode(codec.encode(meeting))).isEqualTo(meeting);
    assertThat(new String(codec.encode(meeting), UTF_8)).contains("[Asia/Tokyo]", "\"PT1H30M\"");
  }

  /** Shaped like a Kotlin data class: getters, and no constructor that Jackson knows. */
  public static final class User {
    private final String name;

    public User(String first, String last) {
      name = first + " " + last;
    }

    public String getName() {
      return name;
    }
  }

  @Test
  void aClassThatJacksonCannotBuildSaysWhatToDo() throws Exception {
    Codec<User> codec = JacksonCodec.of(User.class);
    byte[] stored = codec.encode(new User("a", "b"));

    assertThatThrownBy(() -> codec.decode(stored))
        .hasMessageContainingAll("User", "jacksonObjectMapper()");
  }

  @Test
  void aGenericTypeKeepsItsElementType() throws Exception {
    Codec<List<City>> codec = JacksonCodec.of(new TypeReference<List<City>>() {});
    List<City> value = List.of(new City("東京"), new City("Lisboa"));

    assertThat(codec.decode(codec.encode(value))).isEqualTo(value);
  }

  @Test
  void nullIsAValue() throws Exception {
    assertThat(cities.decode(cities.encode(null))).isNull();
  }

  @Test
  void unknownPropertiesAreIgnored() throws Exception {
    assertThat(cities.decode("{\"localName\":\"Wien\",\"added\":1}".getBytes(UTF_8)))
        .isEqualTo(new City("Wien"));
  }

  @Test
  void aClassNameInTheDataStaysData() throws Exception {
    byte[] json = "[\"java.util.Date\",{\"@class\":\"java.util.Date\"}]".getBytes(UTF_8);

    assertThat(JacksonCodec.of(Object.class).decode(json))
        .isEqualTo(List.of("java.util.Date", Map.of("@class", "java.util.Date")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"localName\":", "[]", "{} {}"})
  void whatIsNotOneValueOfTheTypeIsRefused(String json) {
    assertThatThrownBy(() -> cities.decode(json.getBytes(UTF_8))).isInstanceOf(IOException.class);
  }

  @Test
  void theUsersMapperDecides() throws Exception {
    ObjectMapper mapper =
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    assertThat(JacksonCodec.of(mapper, City.class).encode(new City("Wien")))
        .asString(UTF_8)
        .isEqualTo("{\"local_name\":\"Wien\"}");
    assertThat(
            JacksonCodec.of(mapper, new TypeReference<List<City>>() {})
                .decode("[{\"local_name\":\"Wien\"}]".getBytes(UTF_8)))
        .containsExactly(new City("Wien"));
  }

  @Test
  void aNullArgumentIsNamed() {
    assertThatThrownBy(() -> JacksonCodec.of(null, City.class)).hasMessageContaining("mapper");
    assertThatThrownBy(() -> JacksonCodec.of((Class<City>) null)).hasMessageContaining("type");
  }
}
