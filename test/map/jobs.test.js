import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

test.each([
  [
    'BullMQ and a cron library',
    {
      'names.js': "export const MAIL = 'mail';",
      'queue.js': `import { Queue, Worker } from 'bullmq';
        import { MAIL } from './names.js';
        const outbox = new Queue(MAIL);
        export const post = (letter) => outbox.add('letter', letter);
        new Worker(MAIL, async () => {});`,
      'sweep.js': `import cron from 'node-cron';
        const job = cron.schedule('0 3 * * *', () => {});`,
    },
    ['producer mail', 'consumer mail', 'scheduled sweep 0 3 * * *'],
  ],
  [
    'Celery and Django',
    {
      'shop/management/commands/purge.py': lines(
        'from django.core.management.base import BaseCommand',
        'class Command(BaseCommand): pass',
      ),
      'shop/tasks.py': lines('from celery import shared_task', '@shared_task', 'def bill(): pass'),
      'shop/views.py': lines('from .tasks import bill', 'def pay(request):', '  bill.delay()'),
    },
    ['command purge', 'worker bill', 'producer bill'],
  ],
  [
    'Rails',
    {
      'app/jobs/bill_job.rb': 'class BillJob < ApplicationJob\nend\n',
      'config/recurring.yml':
        'production:\n  bills:\n    class: BillJob\n    schedule: every day\n',
      'lib/tasks/shop.rake': lines(
        'namespace :shop do namespace("cart") { task purge: :environment do end }',
        '# task :gone',
        'task :count, [:year] => :environment end',
      ),
    },
    [
      'worker BillJob',
      'scheduled BillJob every day',
      'command shop:cart:purge',
      'command shop:count',
    ],
  ],
  [
    'Spring',
    {
      'Bills.java': `class Bills {
          @Scheduled(cron = "0 0 3 * * *") void send() {}
          @KafkaListener(topics = "\${paid.topic:paid}") void onPaid() {}
        }`,
    },
    ['scheduled Bills.send 0 0 3 * * *', 'consumer paid'],
  ],
])('the jobs of %s', async (_, files, expected) => {
  const { jobs } = await Repo.create(files).run('map');
  expect(jobs.map(({ kind, name, schedule = '' }) => `${kind} ${name} ${schedule}`.trim())).toEqual(
    expected,
  );
});
