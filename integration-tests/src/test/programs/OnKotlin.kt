package com.acme

import dev.auditknot.Audited
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.resume
import kotlin.coroutines.startCoroutine
import kotlin.coroutines.suspendCoroutine

var waiting: Continuation<Unit>? = null

@Audited(action = "twice", details = ["out=result"])
suspend fun twice(n: Int): Int {
    suspendCoroutine<Unit> { waiting = it }
    if (n < 0) throw SecurityException()
    return 2 * n
}

fun main() {
    for (n in listOf(2, -1)) {
        suspend { twice(n) }.startCoroutine(Continuation(EmptyCoroutineContext) {})
        waiting!!.resume(Unit)
    }
}
