package dev.asyncstate.samples.tracker

const val PAGE_SIZE = 20
const val MAX_TITLE = 80

/** An answer other than 200. */
class Refusal(val status: Int, override val message: String) : Exception(message)

/** The server's issues, in memory. Each account has its own stars and unread issues. Not thread-safe. */
class Backlog {
    private val issues = firstIssues().associateByTo(LinkedHashMap()) { it.id }
    private val stars = ACCOUNTS.associateWith { mutableSetOf<String>() }
    private val unread = ACCOUNTS.associateWith { account ->
        issues.values.filter { it.open && it.author != account }.takeLast(3).mapTo(mutableSetOf()) { it.id }
    }

    fun page(account: String, filter: Filter, before: Int): IssuePage {
        val rest = issues.values.filter { it.id.toInt() < before }.asReversed().filter {
            when (filter) {
                Filter.Open -> it.open
                Filter.Mine -> it.open && it.assignee == account
                Filter.Closed -> !it.open
            }
        }
        val rows = rest.take(PAGE_SIZE).map { find(account, it.id) }
        return IssuePage(rows, if (rest.size > PAGE_SIZE) rows.last().id.toInt() else null)
    }

    fun read(account: String, id: String) = find(account, id).also { unread.getValue(account) -= id }

    fun unread(account: String) = unread.getValue(account).size

    fun create(account: String, title: String): Issue {
        val issue = Issue("${issues.size + 1}", checked(title), account)
        issues[issue.id] = issue
        unread.filterKeys { it != account }.values.forEach { it += issue.id }
        return issue
    }

    fun edit(account: String, edit: Edit): Issue {
        val issue = find(account, edit.id)
        edit.title?.let { issues[issue.id] = issue.copy(title = checked(it)) }
        edit.starred?.let { if (it) stars.getValue(account) += issue.id else stars.getValue(account) -= issue.id }
        return find(account, issue.id)
    }

    private fun find(account: String, id: String) =
        issues[id]?.copy(starred = id in stars.getValue(account)) ?: throw Refusal(404, "There is no issue $id")

    private fun checked(title: String) =
        title.takeIf { it.length in 1..MAX_TITLE } ?: throw Refusal(422, "A title has 1 to $MAX_TITLE characters")
}

private fun firstIssues(): List<Issue> {
    val places = listOf("Settings", "Search", "Checkout", "The inbox", "The calendar", "The editor", "Export")
    val faults = listOf(
        "is slow to open",
        "cuts off long names",
        "ignores the dark theme",
        "has no keyboard shortcut",
        "shows the wrong time zone",
        "flickers on resize",
        "forgets its scroll position",
        "needs an empty state",
    )
    return (1..places.size * faults.size).map { number ->
        val title = "${places[number % places.size]} ${faults[number % faults.size]}"
        Issue(
            id = "$number",
            title = title,
            author = ACCOUNTS[number % 2],
            body = "It happens in a new profile too, and a restart does not help.\n\n" +
                "First seen in version 2.${number % 9}, on both small and large screens.",
            assignee = ACCOUNTS.getOrNull(number % 3),
            open = number % 5 != 0,
        )
    }
}
