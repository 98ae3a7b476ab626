package com.acme.capture

import dev.auditknot.Audit
import dev.auditknot.Audited
import dev.auditknot.Detail
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import kotlin.concurrent.thread
import kotlin.coroutines.resume
import kotlin.coroutines.suspendCoroutine

@Audited(action = "twice", details = ["out=result"])
suspend fun twice(@Detail("n") n: Int): Int {
    yield()
    delay(1)
    Audit.current().detail("resumed", true)
    if (n < 0) throw SecurityException()
    return n * 2
}

/** Has no state of its own: it passes its caller's continuation straight on. */
@Audited(action = "tail")
suspend fun tail(forever: Boolean): Int = if (forever) awaitCancellation() else onAnotherThread()

suspend fun onAnotherThread(): Int = suspendCoroutine { continuation ->
    val caller = Thread.currentThread()
    thread {
        while (caller.state == Thread.State.RUNNABLE) Thread.onSpinWait()
        continuation.resume(1)
    }
}

@Audited(action = "immediate")
suspend fun immediate(): Int = 7

@Audited(action = "recursive")
suspend fun recursive(@Detail("depth") depth: Int): Int {
    yield()
    return if (depth == 0) 0 else recursive(depth - 1) + 1
}

open class Base {
    @Audited(action = "open")
    open suspend fun name(): String {
        yield()
        return "op"
    }
}

class Derived : Base() {
    override suspend fun name(): String = super.name() + "en"
}

fun main() = runBlocking {
    println(twice(2))
    try {
        twice(-1)
    } catch (e: SecurityException) {
        println("refused")
    }
    tail(false)
    println(Thread.currentThread().name)
    println(immediate())
    println(recursive(2))
    println(withTimeoutOrNull(1) { tail(true) } ?: "timed out")
    println(Derived().name())
}
