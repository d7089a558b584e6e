package dev.asyncstate.checks.manual

import dev.asyncstate.coroutines.source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancel
import okhttp3.OkHttpClient
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import retrofit2.Retrofit
import retrofit2.converter.scalars.ScalarsConverterFactory
import retrofit2.http.GET
import retrofit2.http.Path
import java.net.Proxy
import java.time.Duration
import java.util.concurrent.TimeUnit.SECONDS

class HttpPageKotlinTest {
    interface Api {
        @GET("users/{id}")
        suspend fun name(@Path("id") id: Int): String
    }

    private val server = HangUpServer()
    private val scope = CoroutineScope(Dispatchers.Default)

    // With a read timeout, OkHttp would hang up by itself.
    private val okHttp = OkHttpClient.Builder().proxy(Proxy.NO_PROXY).readTimeout(Duration.ZERO).build()
    private val api = Retrofit.Builder()
        .baseUrl(server.url())
        .client(okHttp)
        .addConverterFactory(ScalarsConverterFactory.create())
        .build()
        .create(Api::class.java)
    private val name = scope.source<Int, String> { id -> api.name(id).trim() }

    @AfterEach
    fun stop() {
        scope.cancel()
        okHttp.dispatcher.executorService.shutdown()
        server.close()
    }

    @Test
    fun `a newer run hangs up on the older and gets its own reply`() {
        name.run(1)
        server.accept().use { older ->
            val run = name.run(2)
            assertThat(older.seesHangUp()).isTrue()

            server.accept().use { newer ->
                newer.reply(200, "Bob")
                assertThat(run.toFuture().get(30, SECONDS).data).isEqualTo("Bob")
            }
        }
    }

    @Test
    fun `cancelling the scope hangs up`() {
        name.run(1)
        server.accept().use { exchange ->
            scope.cancel()

            assertThat(exchange.seesHangUp()).isTrue()
        }
    }
}
