package dev.asyncstate.samples.tracker

import com.sun.net.httpserver.HttpExchange
import com.sun.net.httpserver.HttpServer
import kotlinx.serialization.json.Json
import okhttp3.HttpUrl
import java.net.InetAddress
import java.net.InetSocketAddress

private const val MAX_BODY_BYTES = 65_536
private const val MAX_KEYS = 10_000

/** Serves a [Backlog] on loopback, one request at a time. A write with a known key gets its first reply again. */
class TrackerServer : AutoCloseable {
    private val backlog = Backlog()
    private val replies = LinkedHashMap<Pair<String, String>, String>()
    private val http = HttpServer.create(InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0).apply {
        createContext("/") { exchange -> exchange.use(::serve) }
        start()
    }
    val url = HttpUrl.Builder().scheme("http").host(http.address.address.hostAddress).port(http.address.port).build()

    override fun close() = http.stop(0)

    private fun serve(exchange: HttpExchange) {
        val (status, text) = try {
            200 to route(exchange)
        } catch (refusal: Refusal) {
            refusal.status to refusal.message
        } catch (malformed: IllegalArgumentException) {
            400 to "Bad request: ${malformed.message}"
        }
        val bytes = text.encodeToByteArray()
        exchange.responseHeaders["Content-Type"] = listOf(if (status == 200) "application/json" else "text/plain")
        exchange.sendResponseHeaders(status, bytes.size.toLong())
        exchange.responseBody.write(bytes)
    }

    private fun route(exchange: HttpExchange): String {
        val account = exchange.requestHeaders.getFirst("Account").orEmpty()
        if (account !in ACCOUNTS) throw Refusal(401, "Log in as one of $ACCOUNTS")
        val target = requireNotNull(url.resolve(exchange.requestURI.toString())) { "no such address" }
        val last = target.pathSegments.last()
        val body = exchange.requestBody.readNBytes(MAX_BODY_BYTES).decodeToString()
        return when ("${exchange.requestMethod} ${target.encodedPath}") {
            "GET /unread" -> Json.encodeToString(backlog.unread(account))

            "GET /issues" -> Json.encodeToString(page(account, target))

            "GET /issues/$last" -> Json.encodeToString(backlog.read(account, last))

            "POST /issues" -> once(account, exchange) {
                backlog.create(account, Json.decodeFromString<Issue>(body).title)
            }

            "POST /edits" -> once(account, exchange) { backlog.edit(account, Json.decodeFromString(body)) }

            else -> throw Refusal(404, "No such address")
        }
    }

    private fun page(account: String, target: HttpUrl) = backlog.page(
        account,
        Filter.valueOf(target.queryParameter("filter").orEmpty()),
        target.queryParameter("before").orEmpty().toInt(),
    )

    private fun once(account: String, exchange: HttpExchange, write: () -> Issue): String {
        val key = requireNotNull(exchange.requestHeaders.getFirst("Idempotency-Key")) { "no Idempotency-Key" }
        val reply = replies.getOrPut(account to key) { Json.encodeToString(write()) }
        if (replies.size > MAX_KEYS) replies.remove(replies.keys.first())
        return reply
    }
}
