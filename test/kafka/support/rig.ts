import { selfSignedCertificate } from '../../../tools/certificate.ts';
import { freePort } from '../../../tools/free-port.ts';
import { startTestKafka } from '../../../tools/kafka/test-client.ts';
import { startJavaProducer } from './java-producer.ts';
import { startProxy } from './proxy.ts';

export const PASSWORD = 'open-sesame';

/** One broker for many tests: open to anyone on its plain listeners, and with ACLs for users who sign in over TLS. */
export async function startRig() {
  const { cert, key, certFile, storeFile } = selfSignedCertificate();
  const [plain, sasl, mutual, proxied, proxyPort, controller] = await Promise.all(Array.from({ length: 6 }, freePort));
  const listeners = (proxyListener: number) =>
    Object.entries({ PLAINTEXT: plain, SASL_SSL: sasl, SSL: mutual, PROXIED: proxyListener, CONTROLLER: controller })
      .map(([name, port]) => `${name}://127.0.0.1:${port}`)
      .join(',');
  const login = (module: string, users = '') => `org.apache.kafka.common.security.${module} required ${users};`;
  const kafka = await startTestKafka({
    nodes: [{ port: plain }],
    formatArguments: ['256', '512'].map((bits) => `--add-scram=SCRAM-SHA-${bits}=[name=app,password=${PASSWORD}]`),
    properties: {
      listeners: listeners(proxied),
      'advertised.listeners': listeners(proxyPort),
      'controller.quorum.voters': `1@127.0.0.1:${controller}`,
      'listener.security.protocol.map':
        'CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,PROXIED:PLAINTEXT,SSL:SSL,SASL_SSL:SASL_SSL',
      'ssl.keystore.type': 'PEM',
      'ssl.keystore.location': storeFile,
      'ssl.truststore.type': 'PEM',
      'ssl.truststore.location': certFile,
      'listener.name.ssl.ssl.client.auth': 'required',
      'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER',
      // The broker's own check of unsigned tokens.
      'listener.name.sasl_ssl.oauthbearer.sasl.jaas.config': login(
        'oauthbearer.OAuthBearerLoginModule',
        'unsecuredLoginStringClaim_sub="broker"',
      ),
      'listener.name.sasl_ssl.oauthbearer.connections.max.reauth.ms': 1500,
      // A quota then allows a burst of one second, not ten.
      'quota.window.num': 2,
      'listener.name.sasl_ssl.plain.sasl.jaas.config': login('plain.PlainLoginModule', `user_app="${PASSWORD}"`),
      'listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config': login('scram.ScramLoginModule'),
      'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config': login('scram.ScramLoginModule'),
      'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
      'super.users': 'User:ANONYMOUS;User:CN=broker;User:role-0;User:role-1',
      'auto.create.topics.enable': false,
      'log.cleaner.backoff.ms': 200,
      'transaction.abort.timed.out.transaction.cleanup.interval.ms': 200,
    },
  });
  const java = await startJavaProducer(kafka.brokers);
  const proxy = await startProxy(proxyPort, proxied);
  return {
    kafka,
    brokers: kafka.brokers,
    java,
    proxy,
    secure: { sasl: `127.0.0.1:${sasl}`, mutual: `127.0.0.1:${mutual}`, cert, key },
    async close() {
      java.close();
      proxy.close();
      await kafka.close();
    },
  };
}

export type Rig = Awaited<ReturnType<typeof startRig>>;
