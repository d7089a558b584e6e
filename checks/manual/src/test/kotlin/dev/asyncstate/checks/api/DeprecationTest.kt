package dev.asyncstate.checks.api

import com.tngtech.archunit.core.importer.ClassFileImporter
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class DeprecationTest {
    interface Door {
        @Deprecated("Use another")
        fun knock()

        @Deprecated("Use another", level = DeprecationLevel.ERROR)
        fun ring()
    }

    @Test
    fun `a deprecation that stops callers compiling counts as a removal`() {
        val listing = kotlinListing(ClassFileImporter().importClass(Door::class.java))
        val released = listing.lines().first() + "\n  fun knock(): Unit\n  fun ring(): Unit\n"

        assertThat(Baseline(released).missingFrom(listing)).singleElement().asString().endsWith("fun ring(): Unit")
    }
}
