package com.acme;

import com.zaxxer.hikari.HikariDataSource;
import dev.auditknot.NotAudited;
import jakarta.persistence.*;
import java.io.Serializable;
import java.util.*;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.cfg.Configuration;
import org.hibernate.resource.jdbc.spi.StatementInspector;

/** The entities, and their factory. */
public class Clinic {
  /** Each statement that Hibernate has prepared. */
  static final List<String> STATEMENTS = new ArrayList<>();

  @org.hibernate.envers.Audited
  @Entity(name = "Owner")
  @Table(name = "owners")
  public static class Owner {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE)
    Long id;

    @Version int version;
    String name;
    String password;

    @Convert(converter = Reversed.class)
    String ssn;

    @ColumnTransformer(write = "upper(?)")
    String iban;

    @NotAudited String notes;
    byte[] photo;
    @Embedded Address address;

    @ElementCollection
    @CollectionTable(name = "tags", joinColumns = @JoinColumn(name = "owner_id"))
    @Column(name = "tag", nullable = false, length = 40)
    Set<String> tags = new HashSet<>();

    @ElementCollection
    @CollectionTable(name = "labels", joinColumns = @JoinColumn(name = "owner_id"))
    @MapKeyColumn(name = "label", length = 40)
    @Column(name = "text", nullable = false, length = 40)
    Map<String, String> labels = new HashMap<>();

    @ManyToMany
    @JoinTable(
        name = "friends",
        joinColumns = @JoinColumn(name = "owner_id"),
        inverseJoinColumns = @JoinColumn(name = "pet_id"))
    Set<Pet> friends = new HashSet<>();

    @OneToMany(mappedBy = "owner")
    List<Pet> pets = new ArrayList<>();
  }

  @Embeddable
  public static class Address {
    String city;
    String street;
  }

  @org.hibernate.envers.Audited
  @Entity(name = "Pet")
  @Table(name = "pets")
  @Inheritance(strategy = InheritanceType.JOINED)
  public static class Pet {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "owner_id")
    Owner owner;
  }

  @org.hibernate.envers.Audited
  @Entity(name = "Dog")
  @Table(name = "dogs")
  public static class Dog extends Pet {
    Integer tricks;
  }

  @org.hibernate.envers.Audited
  @Entity(name = "Visit")
  @Table(name = "visits")
  public static class Visit {
    @EmbeddedId Slot slot;

    @Column(unique = true, length = 40)
    String code;
  }

  @Embeddable
  public static class Slot implements Serializable {
    int room;
    int at;

    @Override
    public boolean equals(Object other) {
      return other instanceof Slot slot && slot.room == room && slot.at == at;
    }

    @Override
    public int hashCode() {
      return 31 * room + at;
    }
  }

  @Entity(name = "Shift")
  @Table(name = "shifts")
  @IdClass(Slot.class)
  public static class Shift {
    @Id int room;
    @Id int at;
    String vet;
    @Lob String report;
  }

  @NotAudited
  @Entity(name = "Draft")
  @Table(name = "drafts")
  public static class Draft {
    @Id long id;
    String text;
  }

  /** Stands for encryption. */
  public static class Reversed implements AttributeConverter<String, String> {
    public String convertToDatabaseColumn(String text) {
      return text == null ? null : new StringBuilder(text).reverse().toString();
    }

    public String convertToEntityAttribute(String text) {
      return convertToDatabaseColumn(text);
    }
  }

  static Visit visit(int at, String code) {
    Visit visit = new Visit();
    visit.slot = new Slot();
    visit.slot.room = at % 3;
    visit.slot.at = at;
    visit.code = code;
    return visit;
  }

  static HikariDataSource pool(String url) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(3);
    return pool;
  }

  static SessionFactory factory(HikariDataSource pool) {
    Configuration settings = new Configuration();
    for (Class<?> type :
        List.of(Owner.class, Pet.class, Dog.class, Visit.class, Shift.class, Draft.class)) {
      settings.addAnnotatedClass(type);
    }
    Properties properties = settings.getProperties();
    properties.put("hibernate.connection.datasource", pool);
    properties.put("hibernate.hbm2ddl.auto", "create-only");
    properties.putIfAbsent("hibernate.jdbc.batch_size", "4");
    properties.put(
        "hibernate.integration.envers.enabled", String.valueOf(Boolean.getBoolean("envers")));
    if (!Boolean.getBoolean("quiet")) {
      properties.put(
          "hibernate.session_factory.statement_inspector",
          (StatementInspector)
              sql -> {
                STATEMENTS.add(sql);
                return sql;
              });
    }
    return settings.buildSessionFactory();
  }
}
