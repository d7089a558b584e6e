package dev.asyncstate.checks.manual

import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.interceptor
import dev.asyncstate.coroutines.register
import dev.asyncstate.coroutines.tokenRefresh
import kotlinx.coroutines.future.await
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class InterceptorsPageKotlinTest {
    private val searchKey = SourceKey.of<String, String>("search")
    private var token = "expired"
    private val api = object {
        fun newToken() = "renewed $token"

        fun search(text: String, token: String) = if (token != "expired") "<$text>" else throw SecurityException(token)
    }

    @Test
    fun `a registered source is trimmed and renewed`() = runTest {
        val scope = backgroundScope
        val trimming = scope.interceptor<String, String> { proceed(context.args.trim()).await() }
        val refresh = scope.tokenRefresh({ it is SecurityException }) { token = api.newToken() }
        val registry = Registry.builder().intercept(refresh.interceptor()).build()
        val search = registry.register(searchKey, scope, { intercept(trimming) }) { api.search(it, token) }

        assertThat(search.run(" a ").await()).isEqualTo("<a>")
    }
}
