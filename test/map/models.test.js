import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';

const modelsOf = async (files) => (await Repo.create(files).run('map')).models;

/** Each has an `Author` in the table `writers`, and a `BookCopy` that refers to it. */
test.each([
  [
    'Prisma',
    'BookCopy',
    {
      'prisma/schema.prisma': `model Author {
          id Int @id
          @@map("writers")
        }
        // model Gone {}
        model BookCopy {
          author Author @relation(fields: [authorId], references: [id])
        }`,
    },
  ],
  [
    'Drizzle',
    'copies',
    {
      'schema.ts': `import { integer, pgTable } from 'drizzle-orm/pg-core';
        export const Author = pgTable('writers', { id: integer() });
        export const BookCopy = pgTable('copies', { by: integer().references(() => Author.id) });`,
    },
  ],
  [
    'TypeORM',
    'book_copy',
    {
      'entities.ts': `import { Entity, ManyToOne } from 'typeorm';
        @Entity({ name: 'writers' }) export class Author {}
        @Entity() export class BookCopy { @ManyToOne(() => Author) author: Author; }`,
    },
  ],
  [
    'Sequelize',
    'BookCopies',
    {
      'models.js': `const { Sequelize, Model } = require('sequelize');
        const sequelize = new Sequelize();
        class Author extends Model {}
        Author.init({ name: 1 }, { sequelize, tableName: 'writers' });
        const BookCopy = sequelize.define('BookCopy', { title: 1 });
        BookCopy.belongsTo(Author);`,
    },
  ],
  [
    'Mongoose',
    'bookcopies',
    {
      'models.js': `const { Schema, model } = require('mongoose');
        model('Author', new Schema({ name: String }, { collection: 'writers' }));
        model('BookCopy', new Schema({ by: { type: Schema.Types.ObjectId, ref: 'Author' } }));`,
    },
  ],
  [
    'Django',
    'shelf_bookcopy',
    {
      'shelf/models.py': [
        'from django.db import models',
        'class Dated(models.Model):\n  class Meta:\n    abstract = True',
        'class Author(Dated):\n  class Meta:\n    db_table = "writers"',
        'class BookCopy(Dated):\n  by = models.ForeignKey("Author", on_delete=models.CASCADE)',
      ].join('\n'),
    },
  ],
  [
    'SQLAlchemy',
    'copies',
    {
      'models.py': [
        'from sqlalchemy import Column, ForeignKey, orm',
        'class Base(orm.DeclarativeBase): pass',
        'class Author(Base):\n  __tablename__ = "writers"\n  id = Column(primary_key=True)',
        'class BookCopy(Base):\n  __tablename__ = "copies"\n  by = Column(ForeignKey("writers.id"))',
      ].join('\n'),
    },
  ],
  [
    'Rails',
    'book_copies',
    {
      'app/models/application_record.rb':
        'class ApplicationRecord < ActiveRecord::Base\n  self.abstract_class = true\nend\n',
      'app/models/author.rb':
        'class Author < ApplicationRecord\n  self.table_name = "writers"\nend\n',
      'app/models/book_copy.rb': 'class BookCopy < ApplicationRecord\n  belongs_to :author\nend\n',
    },
  ],
  [
    'JPA',
    'book_copy',
    {
      'shelf/Author.java': '@Entity\n@Table(name = "writers")\npublic class Author {}',
      'shelf/BookCopy.java': '@Entity\npublic class BookCopy { @ManyToOne private Author by; }',
    },
  ],
  [
    'Entity Framework',
    'Copies',
    {
      'Author.cs': '[Table("writers")] public class Author {}',
      'BookCopy.cs': 'public class BookCopy { public Author By { get; set; } }',
      'Shelf.cs': `public class Shelf : DbContext {
          public DbSet<Author> Authors { get; set; }
          public DbSet<BookCopy> Copies => Set<BookCopy>();
        }`,
    },
  ],
  [
    'Eloquent',
    'book_copies',
    {
      'app/Models/Author.php': `<?php\nnamespace App\\Models;\nuse Illuminate\\Database\\Eloquent\\Model;
        class Author extends Model { protected $table = 'writers'; }`,
      'app/Models/BookCopy.php': `<?php\nnamespace App\\Models;\nuse Illuminate\\Database\\Eloquent\\Model;
        class BookCopy extends Model { function by() { return $this->belongsTo(Author::class); } }`,
    },
  ],
])('the models of %s', async (_, table, files) => {
  expect(await modelsOf(files)).toMatchObject([
    { name: 'Author', table: 'writers' },
    { name: 'BookCopy', table, relations: ['Author'] },
  ]);
});

test('tables of SQL stand as the last migration leaves them', async () => {
  const models = await modelsOf({
    'migrations/001_start.up.sql':
      'CREATE TABLE authors (id int);\nCREATE TABLE drafts (id int);\n-- CREATE TABLE gone (id int);',
    'migrations/001_start.down.sql': 'DROP TABLE authors;',
    'migrations/002_books.up.sql':
      'DROP TABLE drafts;\nCREATE TABLE IF NOT EXISTS "books" (by int REFERENCES authors (id));',
  });
  expect(models).toMatchObject([
    { table: 'authors', line: 1 },
    {
      table: 'books',
      line: 2,
      relations: ['authors'],
      migrations: ['migrations/002_books.up.sql'],
    },
  ]);
});

test('a generated migration counts', async () => {
  const migration = 'shelf/migrations/0001_initial.py';
  const models = await modelsOf({
    'shelf/models.py': 'from django.db import models\nclass Book(models.Model): pass\n',
    [migration]: '# Generated by Django 5.1\noperations = [CreateModel(name="Book")]\n',
  });
  expect(models).toMatchObject([{ name: 'Book', migrations: [migration] }]);
});

test('a struct of GORM that embeds a whole model is a view, and no table', async () => {
  const models = await modelsOf({
    'go.mod': 'module shop\n',
    'a.go':
      'package a\ntype Base struct { ID int `gorm:"primaryKey"` }\ntype Book struct { Base }\ntype RankedBook struct { Book; Rank int }',
  });
  expect(models).toMatchObject([{ name: 'Book', table: 'books' }]);
});

test("Knex's migrations give tables, without what only undoes them", async () => {
  const models = await modelsOf({
    'migrations/001_start.js': `exports.up = (knex) => knex.schema.createTable('drafts').createTable('authors');
      exports.down = (knex) => knex.schema.dropTable('authors');`,
    'migrations/002_books.js': "exports.up = (knex) => knex.schema.renameTable('drafts', 'books');",
  });
  expect(models.map(({ table }) => table)).toEqual(['authors', 'books']);
});

test.each([
  [
    'user',
    {
      'a.py':
        'from fastapi_users.db import SQLAlchemyBaseUserTableUUID\nclass User(SQLAlchemyBaseUserTableUUID, Base): pass\n',
    },
  ],
  [
    'People',
    {
      'User.cs': 'class User {}',
      'Db.cs':
        'class Db : IdentityDbContext<User> { void OnModelCreating(ModelBuilder b) { b.Entity<User>().ToTable("People"); } }',
    },
  ],
  [
    'users',
    {
      'go.mod': 'module shop\n',
      'model/a.go': 'package model\ntype Base struct { ID int `gorm:"primaryKey"` }',
      'user/a.go': 'package user\nimport "shop/model"\ntype User struct {\n\tmodel.Base\n}',
    },
  ],
])('a user that has its key from a base lies in %s', async (table, files) => {
  expect(await modelsOf(files)).toMatchObject([{ name: 'User', table }]);
});

test('models that are marked as vendored are a blind spot', async () => {
  const { models, blindSpots } = await Repo.create({
    '.gitattributes': 'app/** linguist-vendored\n',
    'app/models/author.rb': 'class Author < ApplicationRecord\nend\n',
  }).run('map');
  expect([models, blindSpots]).toMatchObject([[], [{ path: 'app/models/author.rb' }]]);
});

test('code that takes too long to follow is a blind spot, and the classes after it are read', async () => {
  const doublings = Array.from(
    { length: 24 },
    (_, at) => `def f${at + 1}(app):\n    f${at}(app)\n    f${at}(app)\n`,
  );
  const { routes, blindSpots } = await Repo.create({
    'app.py': [
      'from flask import Flask\napp = Flask(__name__)\n@app.get("/a")\ndef a():\n    return 1\n',
      'class Base:\n    pass\nclass Child(Base):\n    pass\n',
      'def f0(app):\n    app.config.get("x")\n',
      ...doublings,
      'f24(app)\n',
    ].join(''),
  }).run('map');
  expect(routes).toMatchObject([{ route: '/a' }]);
  expect(blindSpots[0].reason).toContain('could not be followed');
});
