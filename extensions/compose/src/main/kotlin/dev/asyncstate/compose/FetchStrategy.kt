package dev.asyncstate.compose

/** When a [StateBoundary] fetches, and what it shows meanwhile. */
public enum class FetchStrategy {
    /** Composes the slot of the current state first, and fetches once that composition has been applied. */
    RenderThenFetch,

    /** Fetches during composition. Initial, Pending and Failure go to the nearest [FetchBoundary] unless they have a slot. */
    FetchAsYouRender,

    /** Fetches during composition, and shows nothing until the state has settled for the first time. */
    FetchThenRender,
}
