// Takes the brokers and the names of topics, and creates those that are missing: a job's input must exist beforehand.
import { Kafka, logLevel } from 'kafkajs';

const [brokers, ...names] = process.argv.slice(2);
const options = { brokers: brokers.split(','), logLevel: logLevel.NOTHING, connectionTimeout: 30_000 };
const admin = new Kafka({ ...options, retry: { retries: 10 } }).admin();
await admin.connect();
await admin.createTopics({ topics: names.map((topic) => ({ topic, numPartitions: 2 })), waitForLeaders: false });
// A new topic takes a moment to reach the broker's metadata.
for (let known = []; !names.every((name) => known.includes(name)); ) known = await admin.listTopics();
await admin.disconnect();
