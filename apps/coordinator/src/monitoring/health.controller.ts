import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import {
  HealthCheck,
  type HealthCheckResult,
  HealthCheckService,
  type HealthIndicatorResult,
  HealthIndicatorService,
} from '@nestjs/terminus';
import { RedisLink } from '#cluster/service/redis-link.js';

@Controller('health')
export class HealthController {
  constructor(
    private readonly health: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
    private readonly link: RedisLink,
  ) {}

  @Get()
  @HealthCheck()
  @ApiOperation({ summary: 'Whether this coordinator can reach Redis', security: [] })
  check(): Promise<HealthCheckResult> {
    return this.health.check([() => this.checkRedis()]);
  }

  private async checkRedis(): Promise<HealthIndicatorResult> {
    const indicator = this.indicators.check('redis');
    const answers = this.link.up && (await this.link.prompt.ping().catch(() => false));
    return answers ? indicator.up() : indicator.down();
  }
}
