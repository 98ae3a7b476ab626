package dev.auditknot.agent.config;

/**
 * One use of an {@link IndexedOption}.
 *
 * @param index the text between the brackets, less needless spaces; empty for {@code include}
 * @param name what stands for {@code NAME}, as in {@code detail.NAME}; otherwise empty
 * @param origin where it was given, such as {@code auditknot.properties line 7}
 */
public record Entry<T>(String index, String name, T value, String origin) {}
