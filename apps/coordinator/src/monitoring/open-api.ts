import type { INestApplication } from '@nestjs/common';
import {
  DocumentBuilder,
  type OpenAPIObject,
  type SchemaObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { problemSchema } from '#cluster/wire/submission.js';
import { modelJsonSchema } from '#formats/model/json-schema.js';

/** The page at /docs, and the document at /docs-json. */
export function serveOpenApi(app: INestApplication): void {
  const describe = (): OpenAPIObject => {
    const head = new DocumentBuilder()
      .setTitle('genlp')
      .setDescription('Solves one linear model with uncertain costs under many scenarios.')
      .setVersion('1')
      .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'token' })
      .addSecurityRequirements('bearer')
      .addGlobalResponse({
        status: 'default',
        description: 'An error',
        standardSchema: problemSchema,
      })
      .build();
    const Model = modelJsonSchema('openapi-3.0') as SchemaObject;
    head.components = { ...head.components, schemas: { Model } };
    return SwaggerModule.createDocument(app, head);
  };
  // Swagger UI would otherwise send the document's address to a validator on the internet.
  const swaggerOptions = { validatorUrl: null };
  SwaggerModule.setup('docs', app, describe, { customSiteTitle: 'genlp API', swaggerOptions });
}
